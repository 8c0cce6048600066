namespace Weir.Formats;

/// <summary>Remembers what each attribute name means, since every element of a graph repeats the same few.</summary>
internal sealed class Vocabulary(Field[] fields)
{
    private readonly Dictionary<string, Heading?> _headings = new(StringComparer.Ordinal);

    public Heading? this[string name] =>
        _headings.TryGetValue(name, out Heading? heading) ? heading : _headings[name] = Heading.Match(name, fields);
}
