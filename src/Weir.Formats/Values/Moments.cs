using System.Globalization;
using System.Text.RegularExpressions;

namespace Weir.Formats;

/// <summary>
/// Reads the times of a series as seconds: numbers, or dates with the year first, a named month, or the year last. In
/// the last, day and month could be swapped, and any date in the series that can be read only one way settles it.
/// </summary>
internal sealed partial class Moments
{
    private static readonly string[] Compact =
        ["yyyyMMdd-HHmm", "yyyyMMdd-HHmmss", "yyyyMMdd'T'HHmm", "yyyyMMdd'T'HHmmssK", "yyyyMMdd HH:mm"];

    private readonly bool _monthFirst;

    public Moments(IEnumerable<string> times)
    {
        string? dayFirst = null, monthFirst = null, either = null;
        foreach (Match date in times.Select(time => YearLast().Match(time)).Where(date => date.Success))
        {
            (int first, int second) = (Part(date, 1), Part(date, 3));
            dayFirst ??= first > 12 || date.Groups[2].Value == "." ? date.Value : null;
            monthFirst ??= second > 12 ? date.Value : null;
            either ??= first != second ? date.Value : null;
        }

        _monthFirst = monthFirst is not null && dayFirst is null;
        Doubt = dayFirst is not null && monthFirst is not null
            ? $"{Wording.Quote(dayFirst)} has its day first, but {Wording.Quote(monthFirst)} its month"
            : either is not null && (dayFirst ?? monthFirst) is null
                ? $"in dates such as {Wording.Quote(either)}, day and month are ambiguous"
                : null;
    }

    /// <summary>Why the order of day and month is not known, or null.</summary>
    public string? Doubt { get; }

    /// <summary>Null for a label that is no time, or is in doubt. A date without a zone is in UTC.</summary>
    public double? SecondsOf(string time)
    {
        if (Numeral.TryParsePlain(time, out double seconds))
        {
            return seconds;
        }

        if (time is [_, ':', ..] or [_, _, ':', ..] && !Year().IsMatch(time)
            && TimeOnly.TryParse(time, CultureInfo.InvariantCulture, out TimeOnly clock))
        {
            return clock.ToTimeSpan().TotalSeconds;
        }

        return DateOf(time)?.ToUnixTimeMilliseconds() / 1000.0;
    }

    /// <summary>Null for text that is no date, or is in doubt. A date without a zone is in UTC.</summary>
    public DateTimeOffset? DateOf(string time)
    {
        if (YearLast().Match(time) is { Success: true } last)
        {
            (int month, int day) = (Part(last, _monthFirst ? 1 : 3), Part(last, _monthFirst ? 3 : 1));
            int year = CultureInfo.InvariantCulture.Calendar.ToFourDigitYear(Part(last, 4));
            time = Doubt is null ? $"{year:D4}-{month}-{day}{last.Groups[5].Value.TrimStart(',')}" : "";
        }

        // Without a year, the parser would fill in today's date.
        time = time.EndsWith(" UTC", StringComparison.Ordinal) ? time[..^4] : time;
        const DateTimeStyles Utc = DateTimeStyles.AssumeUniversal;
        return DateTimeOffset.TryParseExact(time, Compact, CultureInfo.InvariantCulture, Utc, out DateTimeOffset date)
            || (Year().IsMatch(time) && DateTimeOffset.TryParse(time, CultureInfo.InvariantCulture, Utc, out date))
            ? date
            : null;
    }

    private static int Part(Match date, int group) => int.Parse(date.Groups[group].Value, CultureInfo.InvariantCulture);

    [GeneratedRegex("^([0-9]{1,2})([-/.])([0-9]{1,2})[-/.]([0-9]{4}|[0-9]{2})([ T,].*)?$")]
    private static partial Regex YearLast();

    [GeneratedRegex("[0-9]{4}")]
    private static partial Regex Year();
}
