namespace Weir;

/// <summary>Assembles a <see cref="Network"/> from node names. A node exists from its first mention.</summary>
public sealed class NetworkBuilder
{
    private readonly List<Node> _nodes = [];
    private readonly List<Link> _links = [];
    private readonly Dictionary<string, int> _positions = new(StringComparer.Ordinal);

    /// <summary>Adds a node that may have no links.</summary>
    public NetworkBuilder AddNode(string name)
    {
        PositionOf(name);
        return this;
    }

    /// <summary>Adds a one-way link, with its capacity in Mb/s.</summary>
    public NetworkBuilder AddLink(string source, string target, double capacity, double metric = 1)
    {
        _links.Add(new Link(PositionOf(source), PositionOf(target), capacity) { Metric = metric });
        return this;
    }

    /// <summary>Adds a link in each direction, each with this capacity in Mb/s.</summary>
    public NetworkBuilder AddCircuit(string source, string target, double capacity, double metric = 1) =>
        AddLink(source, target, capacity, metric).AddLink(target, source, capacity, metric);

    /// <summary>The network so far.</summary>
    public Network Build() => new(_nodes, _links);

    private int PositionOf(string name)
    {
        if (!_positions.TryGetValue(name, out int position))
        {
            _positions[name] = position = _nodes.Count;
            _nodes.Add(new Node(name));
        }

        return position;
    }
}
