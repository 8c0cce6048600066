namespace Weir.Formats;

/// <summary>A network in the course of being read. Every format fills one, so all share its rules.</summary>
internal sealed class NetworkDraft(string path, ReadOptions options)
{
    private readonly List<Node> _nodes = [];
    private readonly Dictionary<string, int> _positions = new(StringComparer.Ordinal);
    private readonly List<Link> _links = [];
    private string? _firstWithoutCapacity;
    private int _withoutCapacity;
    private bool _namesPorts;

    public bool HalfDuplex { get; set; } = options.HalfDuplex;

    public int NodeCount => _nodes.Count;

    /// <summary>The position of a node, which exists from its first mention.</summary>
    public int NodeNamed(string name)
    {
        if (!_positions.TryGetValue(name, out int position))
        {
            _positions[name] = position = _nodes.Count;
            _nodes.Add(position < InputLimits.Nodes ? new Node(name) : throw TooMany(InputLimits.Nodes, "nodes"));
        }

        return position;
    }

    /// <summary>Adds a new node for each label, in order. The second "London" becomes "London (2)".</summary>
    public void AddLabelled(List<string> labels)
    {
        var taken = new HashSet<string>(labels, StringComparer.Ordinal);
        var lastNumber = new Dictionary<string, int>(StringComparer.Ordinal);
        var numbered = new List<string>();
        foreach (string label in labels)
        {
            string name = label;
            if (_positions.ContainsKey(label))
            {
                do
                {
                    lastNumber[label] = lastNumber.GetValueOrDefault(label, 1) + 1;
                    name = $"{label} ({lastNumber[label]})";
                }
                while (!taken.Add(name));
                numbered.Add(name);
            }

            NodeNamed(name);
        }

        if (numbered.Count > 0)
        {
            options.Note(path, $"repeated labels were numbered: {Wording.List(numbered)}.");
        }
    }

    /// <summary>Sets the node data that the entry has, and keeps the others.</summary>
    public void Locate(int node, Entry entry) => _nodes[node] = _nodes[node] with
    {
        Latitude = Coordinate(entry, Fields.Latitude) ?? _nodes[node].Latitude,
        Longitude = Coordinate(entry, Fields.Longitude) ?? _nodes[node].Longitude,
        Address = RoutingData.Address(entry, Fields.Address) ?? _nodes[node].Address,
        Label = RoutingData.Label(entry, Fields.NodeLabel) ?? _nodes[node].Label,
        TableSize = RoutingData.TableSize(entry) ?? _nodes[node].TableSize,
        HostPort = Port(entry, Fields.HostPort) ?? _nodes[node].HostPort,
    };

    /// <summary>Takes each node's x and y for its longitude and latitude, unless they are only a drawing.</summary>
    public void LocateAll(List<Point?> points)
    {
        if (points.TrueForAll(point => point is null or { X: 0, Y: 0 })
            || !points.TrueForAll(point => point is null or { X: >= -180 and <= 180, Y: >= -90 and <= 90 }))
        {
            return;
        }

        for (int node = 0; node < points.Count; node++)
        {
            if (points[node] is Point point)
            {
                _nodes[node] = _nodes[node] with { Latitude = point.Y, Longitude = point.X };
            }
        }
    }

    /// <summary>The link that an entry describes, in one direction.</summary>
    public Link LinkOf(Entry entry, int source, int target)
    {
        if (!entry.Has(Fields.Capacity))
        {
            _firstWithoutCapacity ??= entry.PlaceOf(Fields.Capacity);
            _withoutCapacity++;
        }

        return new Link(source, target, entry.Number(Fields.Capacity, absent: options.Capacity ?? 0))
        {
            Name = entry.Name(Fields.LinkName),
            Metric = entry.Number(Fields.Metric, absent: 1),
            Delay = entry.Number(Fields.Delay, absent: 0),
            Background = entry.Number(Fields.Background, absent: 0),
            Label = RoutingData.Label(entry, Fields.LinkLabel),
            SourcePort = Port(entry, Fields.SourcePort),
            TargetPort = Port(entry, Fields.TargetPort),
            SourceAddress = RoutingData.Address(entry, Fields.SourceAddress),
            TargetAddress = RoutingData.Address(entry, Fields.TargetAddress),
            RiskGroups = entry.Names(Fields.RiskGroups),
        };
    }

    /// <summary>Adds a one-way link, or a circuit: the link and then its reverse.</summary>
    public void Add(Link link, bool directed)
    {
        _links.Add(link);
        if (!directed)
        {
            _links.Add(link.Reversed());
        }

        if (_links.Count > InputLimits.Links)
        {
            throw TooMany(InputLimits.Links, "links");
        }
    }

    public Network Build()
    {
        if (_links.Count == 0)
        {
            throw new InputException($"{path}: the network has no links.");
        }

        ReportMissingCapacity();
        NoteLookalikes();
        NoteLoneNodes();
        return new Network(_nodes, _links, HalfDuplex);
    }

    /// <summary>No plan depends on a coordinate, so the usual ways of saying "unknown" are let through.</summary>
    private static double? Coordinate(Entry entry, Field field) =>
        entry.Text(field) is "" or "-" or "NaN" or "nan" or "NA" or "N/A" or "n/a" ? null : entry.RequiredNumber(field);

    private int? Port(Entry entry, Field field)
    {
        int? port = RoutingData.Port(entry, field);
        if (port is null && entry.Has(field) && !_namesPorts)
        {
            options.Note(entry.PlaceOf(field), "ports that are not numbers, as here, are not used.");
            _namesPorts = true;
        }

        return port;
    }

    private void ReportMissingCapacity()
    {
        if (_withoutCapacity == 0)
        {
            return;
        }

        if (options.Capacity is not double capacity)
        {
            int more = _withoutCapacity - 1;
            string others = more > 0 ? $", here and on {Wording.Count(more, "other link")}" : "";
            throw new InputException(
                $"{_firstWithoutCapacity}: the capacity is missing{others}. "
                + "Fill it in, or give one for all such links, as in --capacity 10G.");
        }

        options.Note(path, $"{Wording.Count(_withoutCapacity, "link")} without a capacity got {capacity} Mb/s.");
    }

    /// <summary>A slip of the keyboard in a links table makes a new node, which nothing else would reveal.</summary>
    private void NoteLookalikes()
    {
        var seen = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        foreach (Node node in _nodes)
        {
            string plain = FullWidth.Narrow(node.Name).TrimEnd('.');
            if (!seen.TryAdd(plain, node.Name))
            {
                options.Note(
                    path,
                    $"{Wording.Quote(seen[plain])} and {Wording.Quote(node.Name)} are read as two nodes. "
                    + "If they are one, spell them alike.");
                return;
            }
        }
    }

    private void NoteLoneNodes()
    {
        bool[] linked = new bool[_nodes.Count];
        foreach (Link link in _links)
        {
            linked[link.Source] = linked[link.Target] = true;
        }

        var lone = new List<string>();
        for (int node = 0; node < linked.Length; node++)
        {
            if (!linked[node])
            {
                lone.Add(_nodes[node].Name);
            }
        }

        if (lone.Count > 0)
        {
            options.Note(path, $"no link reaches {Wording.List(lone)}.");
        }
    }

    private InputException TooMany(int limit, string things) => InputLimits.TooMany(path, limit, things);
}
