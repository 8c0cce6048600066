using System.Globalization;
using System.Text.RegularExpressions;

namespace Weir.Formats;

/// <summary>
/// Finds an edge's speed where the Internet Topology Zoo puts it: in LinkSpeedRaw, in LinkSpeed with its units, or
/// only in a label that was copied from the legend of a map.
/// </summary>
internal static partial class ZooSpeed
{
    /// <summary>Gives the edge a capacity if it has none of its own and the Zoo's attributes state one.</summary>
    public static void Supply(Attributes edge)
    {
        if (edge["LinkSpeedRaw"] is string raw)
        {
            edge.Add(Fields.Capacity, raw, Units.BitsPerSecond);
        }
        else if (edge["LinkSpeed"] is string speed && edge["LinkSpeedUnits"] is string units)
        {
            edge.Add(Fields.Capacity, $"{speed} {units}");
        }
        else if (!edge.Has(Fields.Capacity) && LabelOf(edge) is string label && OfLabel(label) is double stated)
        {
            edge.Add(Fields.Capacity, stated.ToString(CultureInfo.InvariantCulture));
        }
    }

    /// <summary>The one speed that a label states, in Mb/s. A limit, a range or a choice of speeds is none.</summary>
    public static double? OfLabel(string label)
    {
        const int Longest = 200;
        if (label.Length > Longest || Inexact().IsMatch(label))
        {
            return null;
        }

        // A rate and a circuit's name may both be there, as in "45 Mbps DS-3". The rate is the map's own figure.
        double[] speeds = [.. Speed().Matches(label).OrderBy(match => match.Groups["name"].Success).Select(ValueOf)];
        const double Rounding = 0.1;
        return speeds is [> 0 and var first, ..] && speeds.All(speed => Math.Abs(speed - first) <= Rounding * first)
            ? first
            : null;
    }

    /// <summary>Outside the Zoo, an edge labelled e1 is the first edge and not an E1 circuit.</summary>
    private static string? LabelOf(Attributes edge) =>
        edge["LinkLabel"] ?? edge["LinkType"] ?? (edge["label"] is { Length: > 2 } label ? label : null);

    private static double ValueOf(Match match)
    {
        Group times = match.Groups["times"];
        int circuits = times.Success ? int.Parse(times.ValueSpan, CultureInfo.InvariantCulture) : 1;
        if (match.Groups["name"].Success)
        {
            return circuits * LineRates.Of(match.Groups["name"].ValueSpan);
        }

        var numeral = new Numeral(match.Groups["number"].ValueSpan);
        double unit = Units.SizeOf(match.Groups["prefix"].ValueSpan, Quantity.Rate);
        return circuits * Units.Convert(numeral.ValueWith(numeral.Mark), unit);
    }

    [GeneratedRegex(
        """
        (?<![\w.,]) ((?<times>[0-9]{1,3}) \s* [x×*] \s*)?
        (
            (?<number>[0-9]+([.,][0-9]+)*) [\s-]* (?<prefix>[kmgt]) (b(its?)?(ps|/s(ec)?)? | b?e | (?<=g)ige?)?
          | (?<name>OC[\s-]?[0-9]+c? | STM[\s-]?[0-9]+c? | (DS|T|E)-?[13] | GigE | GbE | GE | (Fast|Gigabit)\ Ethernet)
        )
        (\s* [x×*] \s* (?<times>[0-9]{1,3}))? (?!\w)
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Speed();

    [GeneratedRegex(
        """
        [<>≤≥+] | \b(to|or|under|over|below|above|less|more|least|multiple)\b | \bn\s*[x×*]
        | \b[0-9.]+ \s* [-–/] \s* [0-9]
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Inexact();
}
