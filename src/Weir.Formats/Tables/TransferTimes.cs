namespace Weir.Formats;

/// <summary>
/// Turns the releases and deadlines of a table, in whatever mix of forms, into seconds from one start.
/// </summary>
internal sealed class TransferTimes
{
    private readonly Moments _moments;

    /// <param name="header">The table.</param>
    /// <param name="options">May give the start.</param>
    public TransferTimes(Header header, ReadOptions options)
    {
        (List<string> releases, List<string> deadlines) = ([], []);
        using (var table = new Table(header, options with { OnNote = null }))
        {
            while (table.Next() && releases.Count <= Limits.Transfers)
            {
                releases.Add(table.Name(Fields.Release) ?? "");
                deadlines.Add(table.Name(Fields.Deadline) ?? "");
            }
        }

        _moments = new Moments([.. releases, .. deadlines, options.Start ?? ""]);
        Clock? Read(string text) => text.Length == 0 ? null : Clock.Parse(text, _moments);
        bool timesOfDay = releases.Concat(deadlines).Any(text => Read(text) is { IsDated: false });
        Start = options.Start is string start
            ? Read(start) ?? throw new InputException(
                $"the start {Wording.Quote(start)} is not a time. Write it like 22:00 or 2026-03-01T22:00Z.")
            : releases.Select(Read).Where(clock => clock is { IsDated: true }).MinBy(clock => clock!.Seconds)
                ?? (timesOfDay ? new Clock(0, false, TimeSpan.Zero) : null);
    }

    /// <summary>
    /// The time that was given, or else the earliest dated release, or else midnight if that is needed.
    /// </summary>
    public Clock? Start { get; }

    /// <summary>Null if the cell is empty. A date before the start is negative.</summary>
    public double? SecondsOf(Entry entry, Field field)
    {
        if (entry.Name(field) is not string text
            || text.ToUpperInvariant() is "-" or "NONE" or "N/A" or "INF" or "INFINITY")
        {
            return null;
        }

        if (Clock.Parse(text, _moments) is Clock time)
        {
            if (time.IsDated && Start is not { IsDated: true })
            {
                throw entry.Fault(
                    field,
                    $"the {field.Name} {Wording.Quote(text)} is a date, and nothing says on which date the schedule "
                    + "starts. Give --start with a date and time, or --start now, or dated releases.");
            }

            // A deadline at the very time of the start is a whole day away.
            double seconds = Start!.Until(time);
            return seconds == 0 && !time.IsDated && field == Fields.Deadline ? 86_400 : seconds;
        }

        if (Durations.Parse(text) is double duration)
        {
            return duration;
        }

        bool dateLike = text.Contains(':') || text.Count(letter => letter is '-' or '/' or '.') > 1;
        return !dateLike || Numeral.TryParsePlain(text, out _) ? entry.RequiredNumber(field) : throw entry.Fault(
            field,
            _moments.Doubt is string doubt
                ? $"{doubt}. Write dates with the year first, as 2026-03-01."
                : $"the {field.Name} {Wording.Quote(text)} is not a valid date or time. Write it like "
                    + $"{Units.Examples(Quantity.Time)}.");
    }
}
