namespace Weir.Telemetry;

/// <summary>
/// Counts flows over the last so long, in fixed memory. Time is cut into panes, each with counters of its own. What
/// lies in the pane that the window's start cuts through may or may not be inside, and so counts as error.
/// </summary>
internal sealed class SlidingWindow : ITrafficSink
{
    private const int Panes = 128;

    private readonly long? _length;
    private readonly long _paneLength;
    private readonly int _counters;
    private readonly int _paneCounters;
    private readonly Pane?[] _panes = new Pane[Panes + 1];

    /// <param name="length">In microseconds, or null for all time.</param>
    /// <param name="counters">How many flows it can tell apart. Each pane has a 32nd of that.</param>
    public SlidingWindow(long? length, int counters)
    {
        (_length, _counters, _paneCounters) =
            (length, counters, length is null ? counters : Math.Max(counters / 32, Math.Min(counters, 1024)));
        _paneLength = length is long span ? (span / Panes) + 1 : long.MaxValue;
        _panes[0] = new Pane(_paneCounters);
    }

    public void Add(Sighting one) => Add(new Span<Sighting>(ref one));

    public void Add(Span<Sighting> batch)
    {
        (long first, long last) = _length is null ? (0, 0) : (long.MaxValue, 0);
        foreach (ref Sighting one in _length is null ? [] : batch)
        {
            (first, last) = (Math.Min(first, one.Time), Math.Max(last, one.Time));
        }

        if (first / _paneLength != last / _paneLength)
        {
            foreach (Sighting one in batch)
            {
                Add(one);
            }
        }
        else if (PaneAt(first) is Pane pane)
        {
            (pane.First, pane.Last) = (Math.Min(pane.First, first), Math.Max(pane.Last, last));
            pane.Total = SpaceSaving.Sum(pane.Total, pane.Counts.Add(batch));
        }
    }

    /// <summary>The flows of the window that ends at some time, which is no earlier than anything added.</summary>
    public Tally Until(long end)
    {
        if (_length is null)
        {
            Pane all = _panes[0]!;
            return new Tally(all.Counts.Counters.ToArray(), all.Total, all.Counts.Floor);
        }

        // Every flow is given every pane's floor, as count and as error. A counter then replaces its pane's share.
        (SpaceSaving merged, long start, long floors, long total) =
            (new SpaceSaving(_counters), end - _length.Value, 0, 0);
        foreach (Pane pane in _panes.OfType<Pane>().Where(pane => pane.Last >= start))
        {
            (floors, total) = (SpaceSaving.Sum(floors, pane.Counts.Floor), SpaceSaving.Sum(total, pane.Total));
            foreach (Counter counter in pane.Counts.Counters)
            {
                ref Counter sum = ref merged.Add(counter.Key, counter.Bytes - pane.Counts.Floor);
                sum.Error = SpaceSaving.Sum(
                    sum.Error, (pane.First < start ? counter.Bytes : counter.Error) - pane.Counts.Floor);
            }
        }

        Counter[] flows = merged.Counters.ToArray();
        foreach (ref Counter flow in flows.AsSpan())
        {
            (flow.Bytes, flow.Error) = (flow.Bytes + floors, flow.Error + floors);
        }

        return new Tally(flows, total, merged.Floor + floors);
    }

    /// <summary>
    /// The pane for a time, or null if a later one has taken its place, so that it is past the window.
    /// </summary>
    private Pane? PaneAt(long time)
    {
        long number = time / _paneLength;
        Pane pane = _panes[number % _panes.Length] ??= new Pane(_paneCounters);
        if (pane.Start < number * _paneLength)
        {
            (pane.Start, pane.First, pane.Last, pane.Total) = (number * _paneLength, long.MaxValue, long.MinValue, 0);
            pane.Counts.Clear();
        }

        return pane.Start == number * _paneLength ? pane : null;
    }

    private sealed class Pane(int counters)
    {
        public long Start, Total, First = long.MaxValue, Last = long.MinValue;

        public SpaceSaving Counts { get; } = new(counters);
    }
}
