namespace Weir.Checking;

/// <summary>
/// Shortest distances when a path also pays for its entries, spread over the most that it carries. Each demand so has
/// costs of its own, and gets an A* search. The estimate is the exact distance of a somewhat larger demand to the same
/// target, which is never more.
/// </summary>
internal sealed class TolledDistances
{
    /// <summary>An estimate serves until the demands are this many times smaller.</summary>
    private const double Reuse = 1.5;

    private readonly Demand[] _demands;
    private readonly Link[] _links;
    private readonly double[] _prices;
    private readonly double[] _tolls;
    private readonly double[] _rooms;
    private readonly double[] _sortedRooms;
    private readonly int[][] _leaving;
    private readonly int[][] _entering;
    private readonly int? _maxHops;
    private readonly LimitedDistances _limited;

    /// <param name="network">The network.</param>
    /// <param name="demands">The demands.</param>
    /// <param name="usable">Which links paths may take.</param>
    /// <param name="maxHops">The most links that a path may have.</param>
    /// <param name="prices">The price of each link.</param>
    /// <param name="tolls">The price of an entry at each node.</param>
    public TolledDistances(
        Network network, Demand[] demands, Func<int, bool> usable, int? maxHops, double[] prices, double[] tolls)
    {
        (_demands, _links, _maxHops, _prices, _tolls) = (demands, [.. network.Links], maxHops, prices, tolls);
        int[] links = [.. Enumerable.Range(0, _links.Length).Where(usable)];
        ILookup<int, int> leaving = links.ToLookup(link => _links[link].Source);
        ILookup<int, int> entering = links.ToLookup(link => _links[link].Target);
        _leaving = [.. tolls.Select((_, node) => leaving[node].ToArray())];
        _entering = [.. tolls.Select((_, node) => entering[node].ToArray())];
        _rooms = [.. _links.Select((_, link) => Prices.Room(network, link))];
        _sortedRooms = [.. _rooms.Where(room => room > 0).Distinct().Order()];
        _limited = new LimitedDistances(_links, leaving, maxHops);
    }

    /// <summary>The distance of each demand that has a rate, per Mb/s; and zero for the others.</summary>
    /// <param name="rateOf">The traffic of a demand, by position.</param>
    /// <param name="isOptional">
    /// Whether it may get less. No path then carries more than its narrowest link has room for, and no distance
    /// beyond the demand's weight matters.
    /// </param>
    public double[] Measure(Func<int, double> rateOf, Func<int, bool> isOptional)
    {
        double[] distances = new double[_demands.Length];
        var byTarget = Enumerable.Range(0, _demands.Length).Where(position => rateOf(position) > 0)
            .GroupBy(position => _demands[position].Target).ToArray();
        Parallel.ForEach(byTarget, received =>
        {
            (double[] estimate, double[] scratch, double grain) = ([], new double[_tolls.Length], double.NaN);
            foreach (int position in received.OrderByDescending(rateOf))
            {
                double rate = rateOf(position);
                (estimate, grain) = rate * Reuse >= grain ? (estimate, grain) : (To(received.Key, rate), rate);
                var search = new Search(_demands[position], estimate, scratch);
                int found = Array.BinarySearch(_sortedRooms, rate), narrower = found < 0 ? ~found : found;
                distances[position] = isOptional(position)
                    ? Least(search, rate, 0, narrower, narrower, _demands[position].Weight)
                    : Shortest(search, 0, rate, double.PositiveInfinity);
            }
        });
        return distances;
    }

    private double CostOf(int link, double grain) => _prices[link] + (_tolls[_links[link].Target] / grain);

    /// <summary>
    /// The least distance over the paths whose grain is one of a range of the sorted rooms, where the last stands for
    /// the rate. None of them is below the distance over the range's widest grain and all its links.
    /// </summary>
    private double Least(Search search, double rate, int low, int high, int last, double best)
    {
        double GrainAt(int at) => at == last ? rate : _sortedRooms[at];
        double distance = Shortest(search, GrainAt(low), GrainAt(high), best);
        int middle = (low + high) / 2;
        return distance >= best || low == high
            ? Math.Min(best, distance)
            : Least(search, rate, low, middle, last, Least(search, rate, middle + 1, high, last, best));
    }

    /// <summary>The distance from each node to a target, without the toll of the first.</summary>
    private double[] To(int target, double grain)
    {
        double[] distance = new double[_tolls.Length];
        Array.Fill(distance, double.PositiveInfinity);
        var frontier = new PriorityQueue<int, double>([(target, distance[target] = 0)]);
        while (frontier.TryDequeue(out int node, out double length))
        {
            foreach (int link in length > distance[node] ? [] : _entering[node])
            {
                if (length + CostOf(link, grain) < distance[_links[link].Source])
                {
                    frontier.Enqueue(_links[link].Source, distance[_links[link].Source] = length + CostOf(link, grain));
                }
            }
        }

        return distance;
    }

    /// <summary>The distance over the links that have some room, or infinity if it is not below a limit.</summary>
    private double Shortest(Search search, double room, double grain, double below)
    {
        (Demand demand, double[] estimate, double[] distance) = search;
        double first = _tolls[demand.Source] / grain;
        if (first + estimate[demand.Source] >= below)
        {
            return double.PositiveInfinity;
        }

        Array.Fill(distance, double.PositiveInfinity);
        var frontier = new PriorityQueue<(int Node, double Length, int Hops, double Delay), double>(
            [((demand.Source, distance[demand.Source] = first, 0, 0), 0)]);
        while (frontier.TryDequeue(out (int Node, double Length, int Hops, double Delay) at, out _))
        {
            if (at.Node == demand.Target)
            {
                return at.Hops > _maxHops || at.Delay > demand.MaxDelay ? WithinLimits(demand, room, grain) : at.Length;
            }

            foreach (int link in at.Length > distance[at.Node] ? [] : _leaving[at.Node])
            {
                (int next, double length) = (_links[link].Target, at.Length + CostOf(link, grain));
                if (_rooms[link] >= room && length < distance[next] && length + estimate[next] < below)
                {
                    frontier.Enqueue(
                        (next, distance[next] = length, at.Hops + 1, at.Delay + _links[link].Delay),
                        length + estimate[next]);
                }
            }
        }

        return double.PositiveInfinity;
    }

    private double WithinLimits(Demand demand, double room, double grain)
    {
        double[] distance = [0], costs =
            [.. _rooms.Select((own, link) => own >= room ? CostOf(link, grain) : double.PositiveInfinity)];
        _limited.Measure(demand.Source, [0], [demand], costs, distance);
        return distance[0] + (_tolls[demand.Source] / grain);
    }

    private sealed record Search(Demand Demand, double[] Estimate, double[] Scratch);
}
