namespace Weir.Formats;

/// <summary>
/// What a file says of one link, node or demand: a table's row, or the attributes of a graph's element. It turns
/// text into values, and knows its own place for the sake of errors.
/// </summary>
internal abstract class Entry
{
    /// <summary>The file and line.</summary>
    public abstract string Place { get; }

    /// <summary>The file, line and cell.</summary>
    public abstract string PlaceOf(Field field);

    /// <summary>The field's text without padding. Empty if the entry lacks it.</summary>
    public abstract ReadOnlySpan<char> Text(Field field);

    public bool Has(Field field) => !Text(field).IsEmpty;

    public ReadOnlySpan<char> RequiredText(Field field) =>
        Text(field) is { IsEmpty: false } text ? text : throw Fault(field, $"the {field.Name} is missing.");

    public string? Name(Field field) => Text(field) is { IsEmpty: false } text ? text.ToString() : null;

    public string[] Names(Field field) =>
        Name(field)?.Split([';', ',', '|'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            ?? [];

    public double Number(Field field, double absent) =>
        Text(field) is { IsEmpty: false } text ? Parse(text, field) : absent;

    public double RequiredNumber(Field field) => Parse(RequiredText(field), field);

    public bool Flag(Field field, bool absent) => Name(field)?.ToUpperInvariant() switch
    {
        null => absent,
        "TRUE" or "T" or "YES" or "Y" or "1" or "1.0" or "X" => true,
        "FALSE" or "F" or "NO" or "N" or "0" or "0.0" => false,
        _ => throw Fault(field, $"{field.Name} is {Wording.Quote(Text(field))}. Write true or false."),
    };

    public InputException Fault(Field field, string cause) => new($"{PlaceOf(field)}: {cause}");

    /// <summary>The heading under which the entry has the field.</summary>
    protected abstract Heading HeadingOf(Field field);

    /// <summary>Settles a numeral such as 1,250 from what else the file shows, or leaves it ambiguous.</summary>
    protected virtual DecimalMark Settle(Field field, bool hasComma) =>
        hasComma ? DecimalMark.Ambiguous : DecimalMark.Point;

    private static bool TryParseWhole(ReadOnlySpan<char> text, out double value)
    {
        const int ExactDigits = 15;
        value = 0;
        foreach (char next in text)
        {
            if (next is < '0' or > '9')
            {
                return false;
            }

            value = (value * 10) + (next - '0');
        }

        return text.Length <= ExactDigits;
    }

    private double Parse(ReadOnlySpan<char> text, Field field)
    {
        double value = TryParseWhole(text, out double whole)
            ? Units.Convert(whole, UnitOf(field))
            : ParseAny(text, field);
        return field.Allows(value)
            ? value
            : throw Fault(field, $"the {field.Name} {Wording.Quote(text)} {field.Objection(value)}");
    }

    private double ParseAny(ReadOnlySpan<char> text, Field field)
    {
        var numeral = new Numeral(text);
        DecimalMark mark = numeral.Mark == DecimalMark.Ambiguous ? Settle(field, numeral.HasComma) : numeral.Mark;
        double value = numeral.ValueWith(mark);
        double unit = numeral.Unit.IsEmpty ? UnitOf(field) : Units.SizeOf(numeral.Unit, field.Quantity);
        if (double.IsNaN(value) || unit == 0)
        {
            return field.Quantity == Quantity.Rate && LineRates.Of(text) is double named and > 0
                ? named
                : throw NotANumber(text, field, double.IsNaN(value) ? "" : numeral.Unit);
        }

        return mark != DecimalMark.Ambiguous ? Units.Convert(value, unit) : throw Ambiguous(text, field);
    }

    private double UnitOf(Field field) => HeadingOf(field) is { Unit: > 0 } heading
        ? heading.Unit
        : throw Fault(
            field,
            $"the unit in {Wording.Quote(HeadingOf(field).Text)} is not known. "
            + $"Name one such as {Units.Names(field.Quantity)}, or none.");

    private InputException NotANumber(ReadOnlySpan<char> text, Field field, ReadOnlySpan<char> unit) => Fault(
        field,
        $"the {field.Name} {Wording.Quote(text)} {(unit.IsEmpty ? "is not a number" : "has an unknown unit")}. "
        + $"Write it like {Units.Examples(field.Quantity)}.");

    private InputException Ambiguous(ReadOnlySpan<char> text, Field field)
    {
        int mark = text.IndexOfAny('.', ',');
        string grouped = string.Concat(text[..mark], text[(mark + 1)..]);
        string fraction = $"{text[..mark]}.{text.Slice(mark + 1, 3)}0{text[(mark + 4)..]}";
        return Fault(
            field,
            $"the {field.Name} {Wording.Quote(text)} is ambiguous: its mark may be a decimal mark or a thousands "
            + $"separator, and no other number shows which. Write {grouped} or {fraction}.");
    }
}
