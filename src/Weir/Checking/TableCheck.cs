namespace Weir.Checking;

/// <summary>
/// Holds a plan to the forwarding tables. A node's size is its own in the network, or else what the plan states.
/// </summary>
internal sealed class TableCheck
{
    private readonly Network _network;
    private readonly Demand[] _demands;
    private readonly Plan _plan;
    private readonly Faults _faults;
    private readonly PlannedNode?[] _stated;
    private readonly long[] _entries;

    public TableCheck(Network network, Demand[] demands, Plan plan, Faults faults)
    {
        (_network, _demands, _plan, _faults) = (network, demands, plan, faults);
        (_stated, _entries) = (new PlannedNode?[network.Nodes.Count], new long[network.Nodes.Count]);
        foreach (PlannedNode node in plan.Nodes)
        {
            if (network.IndexOf(node.Name) is int position and >= 0 && _stated[position] is null)
            {
                _stated[position] = node;
            }
            else if (node.Entries != 0)
            {
                faults.Add($"The plan lists entries at {node.Name}, which is not in the network or is listed twice.");
            }
        }

        Sizes = [.. network.Nodes.Zip(_stated, (node, own) => node.TableSize ?? own?.TableSize ?? plan.TableSize)];
        Prices = [.. Enumerable.Range(0, Sizes.Length).Select(PriceAt)];
    }

    /// <summary>The size of each node's table, or null if it has no limit.</summary>
    public int?[] Sizes { get; }

    /// <summary>The price of an entry at each node, with zero in place of one that could prove nothing.</summary>
    public double[] Prices { get; }

    /// <summary>The price of all the entries that there are.</summary>
    public double Rent => Prices.Zip(Sizes, (price, size) => price * (size ?? 0)).Sum();

    /// <summary>Whether a path may use a link at all.</summary>
    public bool Allows(int link) => Sizes[_network.Links[link].Source] != 0 && Sizes[_network.Links[link].Target] != 0;

    /// <summary>Counts the entries, and makes the distance of each demand that the tables keep out infinite.</summary>
    /// <param name="distances">Each demand's distance over the links that it may use.</param>
    /// <param name="usable">Which links those are.</param>
    public void Run(double[] distances, Func<int, bool> usable)
    {
        if (Array.TrueForAll(Sizes, size => size is null) && _plan.Status != PlanStatus.Invalid)
        {
            return;
        }

        Count();
        int overflows = Enumerable.Range(0, Sizes.Length).Count(Overflows);
        Array.ForEach([.. Enumerable.Range(0, Sizes.Length)], CheckStated);
        if (overflows == 0 && _plan.Status == PlanStatus.Invalid)
        {
            _faults.Add($"The plan says that it is invalid, but no table overflows.");
        }

        for (int position = 0; position < _demands.Length; position++)
        {
            distances[position] = Sizes[_demands[position].Source] == 0 ? double.PositiveInfinity : distances[position];
        }

        if (_plan.Objective != Objective.Throughput)
        {
            ExcuseCrowded(distances, usable);
        }
    }

    private bool IsFull(int node) => _entries[node] >= Sizes[node];

    private bool HasPaths(int position) => _plan.Table.Paths.EndPath(position) > _plan.Table.Paths.FirstPath(position);

    private double PriceAt(int node)
    {
        double price = _stated[node]?.Price ?? 0;
        if (price == 0 || (price is > 0 and < 1e200 && Sizes[node] is not null))
        {
            return price;
        }

        _faults.Add($"An entry at {_network.Nodes[node].Name} has the price {price}, which proves nothing.");
        return 0;
    }

    private void Count()
    {
        PathTable paths = _plan.Table.Paths;
        for (int position = 0; position < _demands.Length; position++)
        {
            // Traffic that stays at its node takes an entry, whether its empty path is listed or not.
            int listed = paths.EndPath(position) - paths.FirstPath(position);
            _entries[_demands[position].Source] += Math.Max(listed, _plan.Table.Rates[position] > 0 ? 1 : 0);
            for (int path = paths.FirstPath(position); path < paths.EndPath(position); path++)
            {
                foreach (int link in paths.LinksOf(path))
                {
                    if ((uint)link < _network.Links.Count)
                    {
                        _entries[_network.Links[link].Target]++;
                    }
                }
            }
        }
    }

    private bool Overflows(int node)
    {
        if (_entries[node] > Sizes[node])
        {
            string name = _network.Nodes[node].Name;
            _faults.Add($"The table of {name} overflows: it has {Sizes[node]} entries, and {_entries[node]} paths.");
        }

        return _entries[node] > Sizes[node];
    }

    private void CheckStated(int node)
    {
        if (_stated[node] is PlannedNode own && own.Entries != _entries[node])
        {
            _faults.Add($"The plan states {own.Entries} entries at {own.Name}, but its paths take {_entries[node]}.");
        }
        else if (_stated[node] is { IsShort: true } blamed && !IsFull(node))
        {
            _faults.Add($"The plan says that {blamed.Name} is short of entries, but its table is not full.");
        }
    }

    /// <summary>
    /// A demand that is left out with a reason counts as having no path, if each of its paths meets a full table. One
    /// that fairness gives nothing is not left out, so its entries look free; then no more than the reason is asked.
    /// </summary>
    private void ExcuseCrowded(double[] distances, Func<int, bool> usable)
    {
        int[] bare = [.. Enumerable.Range(0, _demands.Length).Where(position =>
            _demands[position].Rate > 0 && double.IsFinite(distances[position]) && !HasPaths(position)
            && !(_plan.Table.Rates[position] > 0))];
        bool IsCrowded(int position) => _plan.Table.Reasons.ContainsKey(position)
            && (_plan.Table.Fair is not FairColumns fair || fair.Levels[position] < 0);
        bool IsOpen(int link) => usable(link) && !IsFull(_network.Links[link].Target);
        double[] open = new double[bare.Length];
        new PriceDistances(_network, Array.ConvertAll(bare, position => _demands[position]), IsOpen, _plan.MaxHops)
            .Measure(new double[_network.Links.Count], open);
        bool lenient = _plan.Objective == Objective.Fair && !Array.TrueForAll(bare, IsCrowded);
        foreach ((int position, double distance) in bare.Zip(open).Where(own => IsCrowded(own.First)))
        {
            if (lenient || double.IsInfinity(distance) || IsFull(_demands[position].Source))
            {
                distances[position] = double.PositiveInfinity;
            }
        }
    }
}
