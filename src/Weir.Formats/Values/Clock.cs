using System.Globalization;
using System.Text.RegularExpressions;

namespace Weir.Formats;

/// <summary>What the seconds of a schedule count from: a date and time, or only a time of day.</summary>
/// <param name="Seconds">Since 1970 in UTC if it is dated, and otherwise since midnight.</param>
/// <param name="IsDated">Whether it has a date.</param>
/// <param name="Zone">The offset from UTC in which times are shown, and times of day are read.</param>
internal sealed partial record Clock(double Seconds, bool IsDated, TimeSpan Zone)
{
    private const double Day = 86_400;

    /// <summary>Null for text that is neither a time of day nor a date.</summary>
    public static Clock? Parse(string text, Moments moments)
    {
        // A spreadsheet keeps a time of day as a time on its day zero.
        text = text.StartsWith("1899-12-3", StringComparison.Ordinal) && text.Length > 11 ? text[11..] : text;
        if (TimeOfDay().Match(text) is { Success: true } time)
        {
            return TimeOnly.TryParse(time.Value, CultureInfo.InvariantCulture, out TimeOnly clock)
                ? new Clock(clock.ToTimeSpan().TotalSeconds, false, TimeSpan.Zero)
                : null;
        }

        return !Numeral.TryParsePlain(text, out _) && moments.DateOf(text) is DateTimeOffset date
            ? new Clock(date.ToUnixTimeMilliseconds() / 1000.0, true, date.Offset)
            : null;
    }

    /// <summary>The seconds until a date, or until a time of day next comes round.</summary>
    public double Until(Clock later) => later.IsDated
        ? Math.Round(later.Seconds - Seconds, 3)
        : (((later.Seconds - Seconds - Zone.TotalSeconds) % Day) + Day) % Day;

    /// <summary>The time some seconds on, as it can be read back.</summary>
    public string After(double seconds)
    {
        double at = Math.Round(Seconds + seconds, 3);
        if (at > 2.5e11)
        {
            return "after the year 9000";
        }

        DateTimeOffset moment = DateTimeOffset.FromUnixTimeMilliseconds((long)Math.Round(1000 * at)).ToOffset(Zone);
        string zone = Zone == TimeSpan.Zero ? "Z" : moment.ToString("zzz", CultureInfo.InvariantCulture);
        return IsDated
            ? moment.ToString("yyyy-MM-dd'T'HH:mm:ss.FFF", CultureInfo.InvariantCulture) + zone
            : moment.ToString("HH:mm:ss.FFF", CultureInfo.InvariantCulture)
                + (at >= Day ? $" +{Math.Floor(at / Day)}d" : "");
    }

    [GeneratedRegex(@"^[0-9]{1,2}(:[0-9]{2}(:[0-9]{2}(\.[0-9]+)?)?( ?[AaPp][Mm])?| ?[AaPp][Mm])$")]
    private static partial Regex TimeOfDay();
}
