using System.Text.RegularExpressions;

namespace Weir.Formats;

/// <summary>Reads a utility such as <c>elastic</c>, <c>step(4M)</c> or <c>points(0:0 5G:30% 10G:1)</c>.</summary>
internal static partial class UtilityText
{
    private const string Forms =
        "Write share, rate, weighted, elastic, realtime, step, points(0:0 5:0.3 10:1) or poly(0 0.12 0.01).";

    private static readonly string[] Names =
        ["share", "rate", "weighted", "elastic", "realtime", "step", "points", "poly"];

    /// <exception cref="ArgumentException">It cannot be read, or it falls. The message is a sentence.</exception>
    public static Utility Parse(string text)
    {
        Match form = Form().Match(text);
        string name = string.Concat(form.Groups[1].Value.Where(char.IsLetter)).ToLowerInvariant();
        string[] words = Words(form.Groups[2].Value);
        return (name, words) switch
        {
            ("share" or "shareserved", []) => Utility.Share,
            ("rate", []) => Utility.Rate,
            ("weighted" or "weightedrate", []) => Utility.WeightedRate,
            ("elastic", [] or [_]) => Utility.Elastic(FullRate(words)),
            ("realtime", [] or [_]) => Utility.RealTime(FullRate(words)),
            ("step", [] or [_]) => Utility.Step(FullRate(words)),
            ("points", [_, ..]) => Utility.Points(Array.ConvertAll(words, Point)),
            ("poly" or "polynomial", [_, ..]) => Utility.Polynomial(Terms(words)),
            _ => throw new ArgumentException($"The utility {Wording.Quote(text)} is not understood."
                + (name.Length == 0 || Names.Contains(name)
                    || Spelling.Suggest(name, Names) is not ({ Length: > 0 } hint) ? $" {Forms}" : hint)),
        };
    }

    /// <summary>Parts at spaces and semicolons, and at commas unless they can only be decimal marks.</summary>
    private static string[] Words(string list) =>
    [
        .. Slack().Replace(list, "").Split([' ', '\t', ';'], StringSplitOptions.RemoveEmptyEntries)
            .Select(word => word.Trim(','))
            .SelectMany(word => word.Count(':') > 1 ? word.Split(',') : [word])
            .Where(word => word.Length > 0),
    ];

    /// <summary>A polynomial with one term is no use, so commas in a single word part its terms.</summary>
    private static double[] Terms(string[] words) =>
        Array.ConvertAll(words is [string only] ? only.Split(',') : words, word => Number(word, Quantity.Plain));

    private static double? FullRate(string[] words) => words is [string rate] ? Number(rate, Quantity.Rate) : null;

    private static (double Rate, double Utility) Point(string word) => word.Split(':') is [string rate, string utility]
        ? (Number(rate, Quantity.Rate), Number(utility, Quantity.Plain))
        : throw new ArgumentException(
            $"The utility has {Wording.Quote(word)} for a point. Write RATE:UTILITY, as 5:0.3.");

    private static double Number(string word, Quantity quantity)
    {
        var numeral = new Numeral(word);
        if (numeral is { Mark: DecimalMark.Ambiguous, HasComma: true })
        {
            throw new ArgumentException(
                $"The utility has {Wording.Quote(word)}, whose comma may mark decimals or thousands. "
                + "Use a point, or none.");
        }

        double value = numeral.ValueWith(numeral.Mark == DecimalMark.Ambiguous ? DecimalMark.Point : numeral.Mark);
        double unit = numeral.Unit.IsEmpty ? 1
            : quantity == Quantity.Rate ? Units.SizeOf(numeral.Unit, quantity)
            : numeral.Unit is "%" ? 0.01
            : 0;
        return unit > 0 && double.IsFinite(value)
            ? Units.Convert(value, unit)
            : throw new ArgumentException($"The utility has {Wording.Quote(word)} where a number belongs.");
    }

    [GeneratedRegex(@"^\s*([^()]+?)\s*(?:\(([^()]*)\))?\s*$", RegexOptions.NonBacktracking)]
    private static partial Regex Form();

    /// <summary>Spaces that part nothing: around a colon, and before a unit.</summary>
    [GeneratedRegex(@"(?<=:)\s+|(?<=\S)\s+(?=[:%kKmMgGtTpPbB])")]
    private static partial Regex Slack();
}
