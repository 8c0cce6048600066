namespace Weir.Formats;

/// <summary>The named values of one element of a <see cref="Graph"/>.</summary>
internal sealed class Attributes(string path, string place, Vocabulary vocabulary) : Entry
{
    private readonly List<Value> _values = [];

    public override string Place => $"{path} {place}";

    /// <summary>The text of the attribute with exactly this name, or null.</summary>
    public string? this[string name] => _values.Find(value => value.Name == name)?.Text;

    /// <summary>The names of the attributes that stand for no field.</summary>
    public IEnumerable<string> Unknown => _values.Where(value => value.Heading is null).Select(value => value.Name);

    /// <summary>Adds an attribute, whose name decides the field that it gives, if any.</summary>
    public void Add(string name, string? text) => Add(name, text, vocabulary[name]);

    /// <summary>Adds a field that the format defines, ahead of any attribute that only goes by a synonym.</summary>
    public void Add(Field field, string? text, double unit = 1) => Add(field.Name, text, Heading.Of(field, unit));

    public override string PlaceOf(Field field) =>
        Best(field) is Value value ? $"{Place}, {Wording.Quote(value.Name)}" : Place;

    public override ReadOnlySpan<char> Text(Field field) => Best(field)?.Text;

    protected override Heading HeadingOf(Field field) => Best(field)!.Heading!;

    private void Add(string name, string? text, Heading? heading)
    {
        if (!string.IsNullOrWhiteSpace(text))
        {
            _values.Add(new Value(name, text.Trim(), heading));
        }
    }

    private Value? Best(Field field)
    {
        Value? best = null;
        foreach (Value value in _values)
        {
            if (value.Heading?.Field == field && value.Heading.Rank < (best?.Heading!.Rank ?? int.MaxValue))
            {
                best = value;
            }
        }

        return best;
    }

    private sealed record Value(string Name, string Text, Heading? Heading);
}
