namespace Weir.Routing;

/// <summary>
/// One demand's traffic under ECMP, as paths. Where it takes a great many, they are instead a few that load each link
/// just as it does.
/// </summary>
internal sealed class EcmpPaths(Graph graph)
{
    private const int MostPaths = 64;

    private readonly Dijkstra _search = new(graph);
    private readonly Dictionary<int, double[]> _distances = [];

    /// <summary>Each node's distance to a target, which is remembered.</summary>
    public double[] DistancesTo(int target)
    {
        if (!_distances.TryGetValue(target, out double[]? distance))
        {
            _search.To(target, graph.Metric);
            _distances[target] = distance = [.. _search.Distance];
        }

        return distance;
    }

    /// <summary>Largest first. There are none if it has no path or no need of one.</summary>
    public List<PlannedPath> Of(Demand demand)
    {
        var paths = new List<PlannedPath>();
        if (!Follow(demand.Source, demand.Rate, DistancesTo(demand.Target), [], paths))
        {
            return Decompose(demand);
        }

        paths.Sort((one, other) => other.Rate.CompareTo(one.Rate));
        return paths;
    }

    private int[] NextLinks(int node, double[] distance) =>
        Array.FindAll(graph.Leaving(node).ToArray(), link => Ecmp.IsShortest(graph, link, distance));

    /// <summary>Lists every way on from a node. False if there are too many.</summary>
    private bool Follow(int node, double rate, double[] distance, List<int> links, List<PlannedPath> paths)
    {
        int start = links.Count;
        int[] next = NextLinks(node, distance);
        for (; next.Length == 1; next = NextLinks(graph.Head[next[0]], distance))
        {
            links.Add(next[0]);
        }

        if (next.Length == 0 && links.Count > 0)
        {
            paths.Add(new PlannedPath(links.ToArray(), rate));
        }

        foreach (int link in next)
        {
            links.Add(link);
            if (rate < 1e-30 || !Follow(graph.Head[link], rate / next.Length, distance, links, paths))
            {
                return false;
            }

            links.RemoveAt(links.Count - 1);
        }

        links.RemoveRange(start, links.Count - start);
        return paths.Count <= MostPaths;
    }

    private List<PlannedPath> Decompose(Demand demand)
    {
        Dictionary<int, double> flow = Spread(demand);
        var paths = new List<PlannedPath>();
        int Widest(int node) =>
            graph.Leaving(node).ToArray().Where(link => flow.GetValueOrDefault(link) > 1e-13 * demand.Rate)
            .OrderByDescending(link => flow[link]).FirstOrDefault(-1);
        while (Widest(demand.Source) >= 0)
        {
            var links = new List<int>();
            for (int link = Widest(demand.Source); link >= 0; link = Widest(graph.Head[link]))
            {
                links.Add(link);
            }

            double rate = links.Min(link => flow[link]);
            links.ForEach(link => flow[link] -= rate);
            paths.AddRange(graph.Head[links[^1]] == demand.Target ? [new PlannedPath(links.ToArray(), rate)] : []);
        }

        return paths;
    }

    /// <summary>Its traffic on each link that it uses.</summary>
    public Dictionary<int, double> Spread(Demand demand)
    {
        double[] distance = DistancesTo(demand.Target);
        (Dictionary<int, double> flow, Dictionary<int, double> arriving) =
            ([], new() { [demand.Source] = demand.Rate });
        var farthest = new PriorityQueue<int, double>([(demand.Source, 0)]);
        while (farthest.TryDequeue(out int node, out _))
        {
            int[] next = NextLinks(node, distance);
            foreach (int link in next)
            {
                int head = graph.Head[link];
                if (arriving.TryAdd(head, 0))
                {
                    farthest.Enqueue(head, -distance[head]);
                }

                arriving[head] += flow[link] = arriving[node] / next.Length;
            }
        }

        return flow;
    }
}
