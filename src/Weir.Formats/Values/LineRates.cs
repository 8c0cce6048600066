using System.Globalization;

namespace Weir.Formats;

/// <summary>The speeds of circuits that are known by name.</summary>
internal static class LineRates
{
    // SONET's OC-n is n times this, and SDH's STM-n is OC-3n.
    private const long Oc1Kilobits = 51_840;

    /// <summary>The line rate in Mb/s of a name such as OC-192c, STM-16, DS-3, E1 or GigE. Else zero.</summary>
    public static double Of(ReadOnlySpan<char> name)
    {
        string plain = name.ToString().Replace("-", "").Replace(" ", "").ToUpperInvariant();
        return plain switch
        {
            "T1" or "DS1" => 1.544,
            "E1" => 2.048,
            "E3" => 34.368,
            "T3" or "DS3" => 44.736,
            "FE" or "FASTETHERNET" => 100,
            "GE" or "GBE" or "GIGE" or "GIGABITETHERNET" => 1000,
            ['O', 'C', .. string level] => Multiple(level, Oc1Kilobits),
            ['S', 'T', 'M', .. string level] => Multiple(level, 3 * Oc1Kilobits),
            _ => 0,
        };
    }

    private static double Multiple(string level, long kilobits) =>
        int.TryParse(level.TrimEnd('C'), NumberStyles.None, CultureInfo.InvariantCulture, out int times)
            ? times * kilobits / 1000.0
            : 0;
}
