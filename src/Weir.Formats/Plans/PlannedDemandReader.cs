using System.Buffers.Text;
using System.Net;
using System.Runtime.InteropServices;

namespace Weir.Formats;

/// <summary>Reads the demands of a plan straight into columns, with no object for a demand or a path.</summary>
internal sealed class PlannedDemandReader
{
    private const int MostHops = 1_000_000_000;

    private readonly List<string> _nodeNames = [];
    private readonly Dictionary<string, int> _nodes = new(StringComparer.Ordinal);
    private readonly List<Demand> _offers = [];
    private readonly List<double> _rates = [];
    private readonly PathTableBuilder _paths = new();
    private readonly Dictionary<int, string> _reasons = [];
    private readonly List<int> _hops = [];
    private readonly List<double> _utilities = [];
    private readonly List<int> _levels = [];
    private readonly List<int> _firstBottleneck = [0];
    private readonly List<int> _bottlenecks = [];
    private readonly Dictionary<int, MetricOverride[]> _overrides = [];
    private readonly char[] _text = new char[256];
    private long _hopsRead;

    public static DemandTable ReadAll(ref JsonCursor json)
    {
        var reader = new PlannedDemandReader();
        while (json.NextObject())
        {
            if (reader._offers.Count == Limits.Demands)
            {
                throw json.Fault($"more than {Limits.Demands:N0} demands, which is the limit.");
            }

            reader.ReadDemand(ref json);
        }

        return reader.Table();
    }

    private DemandTable Table() => new([.. _nodeNames], [.. _offers], [.. _rates], _paths.Build(), _reasons)
    {
        Fair = _utilities.Count == _offers.Count
            ? new FairColumns([.. _utilities], [.. _levels], [.. _firstBottleneck], [.. _bottlenecks])
            : null,
        Overrides = _overrides.Count == 0 ? null : [.. _offers.Select((_, at) => _overrides.GetValueOrDefault(at, []))],
    };

    /// <summary>Adds the links of the path that the cursor has entered, and returns its rate.</summary>
    public static double ReadPath(ref JsonCursor json, List<int> links)
    {
        double rate = 0;
        while (json.NextField())
        {
            if (json.Is("links"u8))
            {
                json.Integers(links);
            }
            else if (json.Is("rate"u8))
            {
                rate = json.Number() ?? 0;
            }
            else
            {
                json.SkipValue();
            }
        }

        return rate;
    }

    private void ReadDemand(ref JsonCursor json)
    {
        (string? name, int source, int target, double carried) = (null, -1, -1, 0);
        double? offered = null, rate = null, utility = null, level = null;
        IPNetwork? from = null, to = null;
        while (json.NextField())
        {
            switch (json.CurrentText(_text))
            {
                case "name": name = ReadName(ref json); break;
                case "source": source = ReadNode(ref json); break;
                case "target": target = ReadNode(ref json); break;
                case "offered": offered = json.Number(); break;
                case "rate": rate = json.Number(); break;
                case "paths": carried += json.EnterList() ? ReadPaths(ref json) : 0; break;
                case "srcPrefix": from = ReadPrefix(ref json); break;
                case "dstPrefix": to = ReadPrefix(ref json); break;
                case "utility": utility = json.Number(); break;
                case "level": level = json.Number(); break;
                case "bottlenecks": ReadLinks(ref json, _bottlenecks); break;
                case "overrides": ReadOverrides(ref json); break;
                case "reason": ReadReason(ref json); break;
                default: json.SkipValue(); break;
            }
        }

        if (source < 0 || target < 0)
        {
            throw json.Fault($"demand {_offers.Count} of the plan needs both a \"source\" and a \"target\".");
        }

        _offers.Add(new Demand(source, target, offered ?? 0) { Name = name, SourcePrefix = from, TargetPrefix = to });
        _rates.Add(rate ?? carried);
        _paths.EndDemand();
        if (utility is double own)
        {
            _utilities.Add(own);
            _levels.Add(Math.Max(-1, (int)(level ?? -1)));
            _firstBottleneck.Add(_bottlenecks.Count);
        }
    }

    private static IPNetwork? ReadPrefix(ref JsonCursor json)
    {
        string? text = json.Text();
        try
        {
            return text is null ? null : Addresses.ParsePrefix(text);
        }
        catch (FormatException error)
        {
            throw json.Fault($"{Wording.Quote(text)} {error.Message}");
        }
    }

    /// <summary>Null for the name that the demand would get anyway.</summary>
    private string? ReadName(ref JsonCursor json)
    {
        Span<byte> usual = stackalloc byte[12];
        usual[0] = (byte)'d';
        Utf8Formatter.TryFormat(_offers.Count, usual[1..], out int digits);
        return json.NextText() && !json.Is(usual[..(1 + digits)]) ? json.CurrentText() : null;
    }

    private int ReadNode(ref JsonCursor json)
    {
        if (!json.NextText())
        {
            return -1;
        }

        ReadOnlySpan<char> name = json.CurrentText(_text);
        if (!_nodes.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out int position))
        {
            position = _nodeNames.Count;
            _nodeNames.Add(name.ToString());
            _nodes[_nodeNames[position]] = position;
        }

        return position;
    }

    /// <summary>A metric that is not whole is read as zero, for the checker to refuse.</summary>
    private static MetricOverride ReadOverride(ref JsonCursor json)
    {
        static int Whole(double? number, int otherwise) => number is double own && double.IsInteger(own)
            ? (int)own
            : otherwise;
        var read = new MetricOverride(-1, 0);
        while (json.NextField())
        {
            switch (json.CurrentText())
            {
                case "link": read = read with { Link = Whole(json.Number(), -1) }; break;
                case "metric": read = read with { Metric = Whole(json.Number(), 0) }; break;
                default: json.SkipValue(); break;
            }
        }

        return read;
    }

    private void ReadOverrides(ref JsonCursor json)
    {
        var overrides = new List<MetricOverride>();
        json.Objects(overrides, ReadOverride);
        _overrides[_offers.Count] = [.. overrides];
    }

    private void ReadReason(ref JsonCursor json)
    {
        if (json.Text() is string reason)
        {
            _reasons[_offers.Count] = reason;
        }
    }

    /// <summary>Returns the sum of the paths' rates.</summary>
    private double ReadPaths(ref JsonCursor json)
    {
        double carried = 0;
        while (json.NextObject())
        {
            _hops.Clear();
            double rate = ReadPath(ref json, _hops);
            CountHops(ref json, _hops.Count);
            _paths.AddPath(CollectionsMarshal.AsSpan(_hops), rate);
            carried += rate;
        }

        return carried;
    }

    private void ReadLinks(ref JsonCursor json, List<int> links)
    {
        int before = links.Count;
        json.Integers(links);
        CountHops(ref json, links.Count - before);
    }

    private void CountHops(ref JsonCursor json, int hops)
    {
        if ((_hopsRead += hops) > MostHops)
        {
            throw json.Fault($"the paths have over {MostHops:N0} hops.");
        }
    }
}
