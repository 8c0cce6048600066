using Weir.Telemetry;

namespace Weir.Control;

/// <summary>
/// Measures large flows and the traffic between routers, over a sliding window. Each observer is counted apart, and the
/// one that saw most of something is believed, so a flow that passes several counts once.
/// </summary>
internal sealed class TrafficMeter(ControlConfig config)
{
    private const int Counters = 65_536, PairCounters = 1 << 20, MostDrips = 100_000;

    private readonly Lock _lock = new();
    private readonly long _window = (long)config.Window.TotalMicroseconds;
    private readonly SlidingWindow _flows = new((long)config.Window.TotalMicroseconds, Counters);
    private readonly SlidingWindow _pairs = new((long)config.Window.TotalMicroseconds, PairCounters);
    private readonly FlowGrain _grain = FlowGrain.Named("src-prefix", config.SourceLength);
    private readonly List<Drip> _drips = [];

    /// <summary>Microseconds on a clock that never steps.</summary>
    public static long Now => Environment.TickCount64 * 1000;

    /// <summary>Bytes with an end in no configured prefix.</summary>
    public long Unplaced { get; private set; }

    public void Add(ReadOnlySpan<Sighting> batch, int observer)
    {
        lock (_lock)
        {
            foreach (Sighting own in batch)
            {
                // A long record would look like a burst. Played out over as long as it took, it lasts until the next.
                if (own.Duration > 0 && own.Bytes * 8.0 >= config.LargeFlow * _window / 100 && _drips.Count < MostDrips)
                {
                    _drips.Add(new Drip(own, observer));
                }
                else
                {
                    Count(own, observer);
                }
            }
        }
    }

    /// <summary>Counts the part of each long record that is due. It is to be called often.</summary>
    public void Advance(long now)
    {
        lock (_lock)
        {
            foreach (Drip drip in _drips)
            {
                long due = (long)(
                    drip.Record.Bytes * Math.Clamp((double)(now - drip.Record.Time) / drip.Record.Duration, 0, 1));
                Count(drip.Record with { Bytes = due - drip.Counted, Time = now }, drip.Observer);
                drip.Counted = due;
            }

            _drips.RemoveAll(drip => drip.Counted >= drip.Record.Bytes);
        }
    }

    /// <summary>The window up to now. It lists the flows of at least half the rate that makes one large.</summary>
    public Measurement Measure(long now)
    {
        Tally flows, pairs;
        lock (_lock)
        {
            (flows, pairs) = (_flows.Until(now), _pairs.Until(now));
        }

        double RateOf(Counter own) => (own.Bytes - own.Error) * 8.0 / _window;
        Quad IdOf(ulong router) => config.Routers.GetAt((int)router).Key;
        return new Measurement(
            flows.Flows.Where(own => RateOf(own) >= config.LargeFlow / 2)
                .GroupBy(own => new FlowMatch(_grain.SourcesOf(own.Key), own.Key.Destination.ToPrefix()))
                .ToDictionary(own => own.Key, own => own.Max(RateOf)),
            pairs.Flows.GroupBy(own => (IdOf(own.Key.Source.Low), IdOf(own.Key.Destination.Low)))
                .ToDictionary(own => own.Key, own => own.Max(RateOf)));
    }

    private void Count(Sighting own, int observer)
    {
        (int from, int to) = (config.Map.RouterOf(own.Key.Source), config.Map.RouterOf(own.Key.Destination));
        Unplaced += from < 0 || to < 0 ? own.Bytes : 0;
        if (from >= 0 && to >= 0 && from != to)
        {
            _grain.Cut(ref own.Key);
            own.Key.Rest = (ulong)observer;
            _flows.Add(own);
            _pairs.Add(
                own with { Key = own.Key with { Source = new(0, (ulong)from), Destination = new(0, (ulong)to) } });
        }
    }

    private sealed record Drip(Sighting Record, int Observer)
    {
        public long Counted { get; set; }
    }
}

/// <summary>The rates of the larger flows, and of all traffic from each router to each other, in Mb/s.</summary>
internal sealed record Measurement(Dictionary<FlowMatch, double> Flows, Dictionary<(Quad From, Quad To), double> Pairs);
