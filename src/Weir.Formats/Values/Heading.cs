namespace Weir.Formats;

/// <summary>A column heading or attribute name, understood as a field and perhaps a unit.</summary>
/// <param name="Text">As the file has it.</param>
/// <param name="Field">The field that it names.</param>
/// <param name="Rank">Which of the field's names it uses. Where two headings name a field, the lower wins.</param>
/// <param name="Unit">The size of its unit: 1 if it names none, and zero if it names one that is unknown.</param>
internal sealed record Heading(string Text, Field Field, int Rank, double Unit)
{
    /// <summary>A heading for a format in which the field's place and unit are fixed.</summary>
    public static Heading Of(Field field, double unit = 1) => new(field.Name, field, 0, unit);

    /// <summary>Reads headings such as "Link Name", "Capacity (Gbps)", "delay_us" and a bare "Mbps".</summary>
    public static Heading? Match(string text, Field[] fields)
    {
        Heading? doubtful = null;
        foreach (Field field in fields)
        {
            for (int rank = 0; rank < field.Names.Length; rank++)
            {
                if (EndOfName(text, field.Names[rank]) is not (int end and >= 0))
                {
                    continue;
                }

                // "Delays" is a plural, whereas "delay_s" is in seconds.
                ReadOnlySpan<char> rest = text.AsSpan(end).Trim();
                double unit = Bare(rest).IsEmpty || text.AsSpan(end) is "s" or "S" ? 1 : UnitIn(rest, field);
                if (unit > 0)
                {
                    return new Heading(text, field, rank, unit);
                }

                // Brackets after an amount hold its unit, and must be understood. Others hold a remark.
                if (rest is ['(' or '[', ..] || (field.Quantity == Quantity.Size && Bare(rest) is [_, 'b']))
                {
                    bool measured = field.Quantity is not (Quantity.Text or Quantity.Plain or Quantity.Angle);
                    doubtful ??= new Heading(text, field, field.Names.Length + rank, measured ? 0 : 1);
                }
            }
        }

        return doubtful ?? OfBareUnit(text, fields);
    }

    /// <summary>The size of the unit in text such as "(Gbps)" or "in ms", or zero.</summary>
    public static double UnitIn(ReadOnlySpan<char> text, Field field)
    {
        text = Bare(text);
        text = text is ['i' or 'I', 'n' or 'N', ' ' or '_', ..] ? text[3..] : text;
        return Units.SizeOf(text, field.Quantity);
    }

    private static ReadOnlySpan<char> Bare(ReadOnlySpan<char> text) => text.Trim(" \t\r\n\u00A0()[]（）［］_-/,.:*?");

    private static Heading? OfBareUnit(string text, Field[] fields) =>
        Array.Find(fields, field => field.Quantity is Quantity.Rate or Quantity.Size) is Field amount
        && text.Length > (amount.Quantity == Quantity.Rate ? 2 : 1) && UnitIn(text, amount) is double unit and > 0
            ? new Heading(text, amount, 2 * amount.Names.Length, unit)
            : null;

    /// <summary>Where the name ends if the text starts with it, apart from case and punctuation. Else -1.</summary>
    private static int EndOfName(string text, string name)
    {
        int at = 0;
        foreach (char wanted in name)
        {
            while (at < text.Length && !char.IsLetterOrDigit(text[at]))
            {
                at++;
            }

            if (at == text.Length || char.ToLowerInvariant(FullWidth.Narrow(text[at++])) != wanted)
            {
                return -1;
            }
        }

        return at;
    }
}
