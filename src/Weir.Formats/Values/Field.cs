namespace Weir.Formats;

/// <summary>Something that a file can say of a link, node or demand, and the names that people give it.</summary>
/// <param name="quantity">What it holds.</param>
/// <param name="names">Its own name, then its synonyms from the most to the least likely, between spaces.</param>
internal sealed class Field(Quantity quantity, string names)
{
    public Quantity Quantity => quantity;

    /// <summary>In lower case, and without the spaces or punctuation that a heading may have.</summary>
    public string[] Names { get; } = names.Split(' ');

    /// <summary>As Weir writes it.</summary>
    public string Name { get => field ?? Names[0]; init; }

    /// <summary>The smallest value, zero aside.</summary>
    public double Least { get; init; }

    public double Most { get; init; } = Limits.Largest;

    public bool AllowsZero { get; init; } = true;

    public bool Allows(double value) => value == 0 ? AllowsZero : value >= Least && value <= Most;

    /// <summary>Why a value is not allowed, as the end of a sentence.</summary>
    public string Objection(double value) => value switch
    {
        _ when Least < 0 => $"is out of range. It must be from {Least} to {Most}.",
        <= 0 when !AllowsZero => "must be above zero.",
        < 0 => "is negative. It must be zero or more.",
        _ when value < Least => "is too small. The least above zero is 1e-12.",
        _ => "is too large. The most is 1e18.",
    };
}
