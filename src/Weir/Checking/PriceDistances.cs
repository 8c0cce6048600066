namespace Weir.Checking;

/// <summary>The shortest distance of every demand under some prices, by Dijkstra's method as in any textbook.</summary>
internal sealed class PriceDistances
{
    private readonly Demand[] _demands;
    private readonly Link[] _links;
    private readonly ILookup<int, int> _leaving;
    private readonly ILookup<int, int> _entering;
    private readonly int[][] _sent;
    private readonly LimitedDistances _limited;
    private readonly int[] _limitedSources;

    /// <param name="network">The network.</param>
    /// <param name="demands">The demands.</param>
    /// <param name="usable">Which links paths may take.</param>
    /// <param name="maxHops">The most links that a path may have.</param>
    public PriceDistances(Network network, Demand[] demands, Func<int, bool> usable, int? maxHops)
    {
        (_demands, _links) = (demands, [.. network.Links]);
        int[] links = [.. Enumerable.Range(0, _links.Length).Where(usable)];
        _leaving = links.ToLookup(link => _links[link].Source);
        _entering = links.ToLookup(link => _links[link].Target);
        var bySource = Enumerable.Range(0, demands.Length).ToLookup(position => demands[position].Source);
        _sent = [.. network.Nodes.Select((_, node) => bySource[node].ToArray())];
        _limited = new LimitedDistances(_links, _leaving, maxHops);
        _limitedSources = [.. demands.Where(_limited.Limits).Select(demand => demand.Source).Distinct()];
    }

    /// <summary>Writes one distance per demand; infinity where it has no path.</summary>
    public void Measure(double[] prices, double[] distances)
    {
        MeasureFreely(prices, distances);
        Parallel.ForEach(
            _limitedSources, source => _limited.Measure(source, _sent[source], _demands, prices, distances));
    }

    private void MeasureFreely(double[] prices, double[] distances)
    {
        bool[] done = new bool[_sent.Length];
        var alike = new Stack<int>();
        for (int source = 0; source < _sent.Length; source++)
        {
            if (done[source] || _sent[source].Length == 0)
            {
                continue;
            }

            // Nodes that can reach each other for nothing are equally far from every other.
            double[] distance = From(source, prices);
            done[source] = true;
            for (alike.Push(source); alike.TryPop(out int node);)
            {
                foreach (int position in _sent[node])
                {
                    distances[position] = distance[_demands[position].Target];
                }

                foreach (int link in _entering[node])
                {
                    if (prices[link] == 0 && _links[link].Source is int before && distance[before] == 0
                        && !done[before])
                    {
                        done[before] = true;
                        alike.Push(before);
                    }
                }
            }
        }
    }

    private double[] From(int source, double[] prices)
    {
        double[] distance = new double[_sent.Length];
        Array.Fill(distance, double.PositiveInfinity);
        distance[source] = 0;
        var frontier = new PriorityQueue<int, double>([(source, 0)]);
        while (frontier.TryDequeue(out int node, out double length))
        {
            foreach (int link in length > distance[node] ? [] : _leaving[node])
            {
                int target = _links[link].Target;
                if (length + prices[link] < distance[target])
                {
                    frontier.Enqueue(target, distance[target] = length + prices[link]);
                }
            }
        }

        return distance;
    }
}
