using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace Weir.Telemetry;

/// <summary>Finds the largest flows in the last stretch of some traffic.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The second thread lasts for one call of Read.")]
internal sealed class Detector : ITrafficSink
{
    /// <summary>Enough for every pair of 2,000 routers. Counters take memory only once they are used.</summary>
    private const int PairCounters = 1 << 22;

    private readonly DetectOptions _options;
    private readonly FlowGrain _grain;
    private readonly long _from;
    private readonly SlidingWindow _flows;
    private readonly SlidingWindow? _pairs;
    private SecondThread? _counting;
    private long _begun = long.MaxValue, _first = long.MaxValue, _last = long.MinValue;

    /// <param name="options">What to count.</param>
    /// <param name="from">Counts everything from this time on; or null, to slide.</param>
    private Detector(DetectOptions options, long? from)
    {
        long? window = from is null ? options.Window : null;
        (_options, _grain, _from, _flows) =
            (options, options.Grain, from ?? long.MinValue, new SlidingWindow(window, options.Counters));
        _pairs = options.Prefixes is null ? null : new SlidingWindow(window, PairCounters);
    }

    /// <summary>Files are read twice if they outlast the window, which makes its start exact.</summary>
    public static Detection Run(TrafficFiles files, DetectOptions options)
    {
        bool slides = options.Window is not null && !files.CanRepeat;
        var detector = new Detector(options, slides ? null : long.MinValue);
        ReadCounts counts = detector.Read(files);
        (long begun, long first, long last) = counts.Records == 0
            ? (0, 0, 0)
            : (detector._begun, detector._first, detector._last);
        bool outlasts = last - first > options.Window;
        long start = outlasts ? last - options.Window!.Value : begun;
        if (outlasts && !slides)
        {
            (detector = new Detector(options, start)).Read(files);
        }

        return new Detection(options, counts, detector._flows.Until(last), detector._pairs?.Until(last))
        {
            Start = start / 1e6,
            Seconds = (last - start) / 1e6,
            SecondsInAll = (last - Math.Min(start, begun)) / 1e6,
            LeavesSomeOut = outlasts,
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Span<Sighting> batch)
    {
        if (_pairs is not null)
        {
            AddToPairs(batch);
        }

        (long begun, long first, long last, long from, FlowGrain grain) = (_begun, _first, _last, _from, _grain);
        Span<Sighting> room = _counting!.Room(batch.Length);
        for (int at = 0; at < batch.Length; at++)
        {
            ref Sighting own = ref batch[at];
            ref Sighting passed = ref room[at];
            (begun, first, last) =
                (Math.Min(begun, own.Time - own.Duration), Math.Min(first, own.Time), Math.Max(last, own.Time));
            passed = own;
            passed.Bytes = own.Time >= from ? own.Bytes : 0;
            grain.Cut(ref passed.Key);
        }

        (_begun, _first, _last) = (begun, first, last);
    }

    private ReadCounts Read(TrafficFiles files)
    {
        using (_counting = new SecondThread(_flows))
        {
            return files.Read(this);
        }
    }

    private void AddToPairs(ReadOnlySpan<Sighting> batch)
    {
        foreach (Sighting own in batch)
        {
            if (own.Time >= _from)
            {
                int source = _options.Ingress ?? _options.Prefixes!.RouterOf(own.Key.Source);
                int target = _options.Prefixes!.RouterOf(own.Key.Destination);
                _pairs!.Add(own with { Key = new FlowKey { Rest = ((ulong)(uint)source << 32) | (uint)target } });
            }
        }
    }
}
