namespace Weir.Routing;

/// <summary>
/// One demand's traffic under ECMP, as paths that load each link just as it does. There are at most as many as it uses
/// links, though its packets may take far more.
/// </summary>
internal sealed class EcmpPaths(Graph graph)
{
    private readonly Dijkstra _search = new(graph);
    private readonly Dictionary<int, double[]> _distances = [];

    public List<PlannedPath> Of(Demand demand)
    {
        if (!_distances.TryGetValue(demand.Target, out double[]? distance))
        {
            _search.To(demand.Target, graph.Metric);
            _distances[demand.Target] = distance = [.. _search.Distance];
        }

        Dictionary<int, double> flow = Spread(demand, distance);
        var paths = new List<PlannedPath>();
        int Widest(int node) =>
            graph.Leaving(node).ToArray().Where(link => flow.GetValueOrDefault(link) > 1e-9 * demand.Rate)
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

    private Dictionary<int, double> Spread(Demand demand, double[] distance)
    {
        (Dictionary<int, double> flow, Dictionary<int, double> arriving) =
            ([], new() { [demand.Source] = demand.Rate });
        var farthest = new PriorityQueue<int, double>([(demand.Source, 0)]);
        while (farthest.TryDequeue(out int node, out _))
        {
            int[] next = Array.FindAll(graph.Leaving(node).ToArray(), link => Ecmp.IsShortest(graph, link, distance));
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
