using Weir.Routing;

namespace Weir.Benchmarks;

/// <summary>The loopless paths to one target, shortest first, by Yen's method with A* for each deviation.</summary>
internal sealed class ShortestSimplePaths
{
    private readonly Graph _graph;
    private readonly int _target;
    private readonly double[] _toTarget;

    public ShortestSimplePaths(Graph graph, int target)
    {
        var search = new Dijkstra(graph);
        search.To(target, graph.Metric);
        (_graph, _target, _toTarget) = (graph, target, search.Distance);
    }

    public IEnumerable<int[]> From(int source)
    {
        // A candidate stands for all paths that share its first links and then avoid the barred ones.
        var candidates = new PriorityQueue<(int[] Path, int Shared, int[] Barred), double>();
        void Offer(int[] start, int[] barred)
        {
            if (Complete(source, start, barred) is int[] path)
            {
                candidates.Enqueue((path, start.Length, barred), path.Sum(link => _graph.Metric[link]));
            }
        }

        Offer([], []);
        while (candidates.TryDequeue(out (int[] Path, int Shared, int[] Barred) next, out _))
        {
            yield return next.Path;
            for (int hop = next.Shared; hop < next.Path.Length; hop++)
            {
                Offer(next.Path[..hop], hop == next.Shared ? [.. next.Barred, next.Path[hop]] : [next.Path[hop]]);
            }
        }
    }

    private int[]? Complete(int source, int[] start, int[] barred)
    {
        // One more than the link by which each node was reached, and -1 at the source.
        int[] via = new int[_graph.NodeCount];
        via[source] = -1;
        Array.ForEach(start, link => via[_graph.Head[link]] = link + 1);
        var frontier = new PriorityQueue<(int Link, double Length), double>();
        (int node, double length) = (start.Length == 0 ? source : _graph.Head[start[^1]], 0);
        while (node != _target)
        {
            foreach (int link in _graph.Leaving(node))
            {
                double onward = length + _graph.Metric[link];
                if (via[_graph.Head[link]] == 0 && !barred.Contains(link))
                {
                    frontier.Enqueue((link, onward), onward + _toTarget[_graph.Head[link]]);
                }
            }

            (int Link, double Length) step;
            do
            {
                if (!frontier.TryDequeue(out step, out _))
                {
                    return null;
                }
            }
            while (via[_graph.Head[step.Link]] != 0);
            (node, length) = (_graph.Head[step.Link], step.Length);
            via[node] = step.Link + 1;
        }

        var path = new Stack<int>();
        for (; node != source; node = _graph.Tail[path.Peek()])
        {
            path.Push(via[node] - 1);
        }

        return [.. path];
    }
}
