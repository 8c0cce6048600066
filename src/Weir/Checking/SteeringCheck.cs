namespace Weir.Checking;

/// <summary>
/// Replays OSPF for each flow of a steering plan. Every router that the flow reaches works out its own shortest paths,
/// under that flow's metrics, and sends it equally over the first links of those.
/// </summary>
internal sealed class SteeringCheck(Network network, Demand[] flows, Plan plan, Faults faults)
{
    private const double Tie = 1e-13;

    private readonly Link[] _links = [.. network.Links];

    private readonly ILookup<int, int> _leaving = Enumerable.Range(0, network.Links.Count)
        .Where(link => network.CapacityOf(link) > 0).ToLookup(link => network.Links[link].Source);

    private readonly Dictionary<int, Tree> _plainTrees = [];

    public void Run(MetricOverride[][] overrides)
    {
        if (overrides.Sum(own => own.Length) is int count && count > plan.Budget)
        {
            faults.Add($"The plan has {count} overrides, and its budget is {plan.Budget}.");
        }

        for (int flow = 0; flow < flows.Length; flow++)
        {
            if (AreLegal(flow, overrides[flow]) && plan.Table.Rates[flow] > 0)
            {
                Compare(flow, Replay(flow, overrides[flow].ToDictionary(own => own.Link, own => (double)own.Metric)));
            }
        }
    }

    private bool AreLegal(int flow, MetricOverride[] overrides)
    {
        bool legal = overrides.DistinctBy(own => own.Link).Count() == overrides.Length
            && overrides.All(own => (uint)own.Link < _links.Length && own.Metric is >= 1 and <= 65_535);
        if (!legal)
        {
            faults.Add($"{Names.Demand(plan, flow)} needs overrides on distinct links, with metrics from 1 to 65535.");
        }

        return legal;
    }

    /// <summary>The part of the flow on each link.</summary>
    private Dictionary<int, double> Replay(int flow, Dictionary<int, double> metrics)
    {
        (int target, Dictionary<int, double> parts) = (flows[flow].Target, []);
        var waiting = new Dictionary<int, (double Part, Tree Tree)>();
        void Arrive(int router, double part)
        {
            if (router != target)
            {
                waiting[router] = waiting.TryGetValue(router, out var known)
                    ? (known.Part + part, known.Tree)
                    : (part, TreeOf(router, metrics));
            }
        }

        Arrive(flows[flow].Source, 1);
        for (int visits = 0; waiting.Count > 0 && visits <= network.Nodes.Count; visits++)
        {
            (int router, (double part, Tree tree)) = waiting.MaxBy(own => own.Value.Tree.Distance[target]);
            waiting.Remove(router);
            int[] next = tree.FirstLinks[target] ?? [];
            if (next.Length > 1 && metrics.Count > 0)
            {
                faults.Add(
                    $"{Names.Demand(plan, flow)} has {next.Length} shortest paths at {network.Nodes[router].Name}.");
            }

            foreach (int link in next)
            {
                parts[link] = parts.GetValueOrDefault(link) + (part / next.Length);
                Arrive(_links[link].Target, part / next.Length);
            }
        }

        return parts;
    }

    private void Compare(int flow, Dictionary<int, double> routed)
    {
        var stated = plan.Table[flow].Paths.SelectMany(path => path.Links.Select(link => (Link: link, path.Rate)))
            .AggregateBy(own => own.Link, 0.0, (sum, own) => sum + (own.Rate / plan.Table.Rates[flow])).ToDictionary();
        foreach (int link in routed.Keys.Union(stated.Keys).Where(link => (uint)link < _links.Length))
        {
            (double sent, double said) = (routed.GetValueOrDefault(link), stated.GetValueOrDefault(link));
            if (!(Math.Abs(sent - said) <= Faults.Tolerance))
            {
                (string name, string over) = (Names.Demand(plan, flow), Names.Link(plan, link));
                faults.Add($"{name}: the routers send {sent:0.##%} of it over {over}, and the plan says {said:0.##%}.");
                return;
            }
        }
    }

    private Tree TreeOf(int router, Dictionary<int, double> metrics) => metrics.Count > 0
        ? Grow(router, metrics)
        : _plainTrees.GetValueOrDefault(router) ?? (_plainTrees[router] = Grow(router, metrics));

    /// <summary>
    /// Dijkstra's method as a router runs it: a node inherits the first links of all its nearest parents.
    /// </summary>
    private Tree Grow(int root, Dictionary<int, double> metrics)
    {
        var tree = new Tree([.. network.Nodes.Select(_ => double.PositiveInfinity)], new int[network.Nodes.Count][]);
        (double[] distance, int[]?[] first) = tree;
        bool[] done = new bool[distance.Length];
        var frontier = new PriorityQueue<int, double>([(root, distance[root] = 0)]);
        while (frontier.TryDequeue(out int node, out _))
        {
            foreach (int link in done[node] ? [] : _leaving[node])
            {
                (int next, int[] via) = (_links[link].Target, node == root ? [link] : first[node]!);
                double length = distance[node] + metrics.GetValueOrDefault(link, _links[link].Metric);
                if (!done[next] && next != node && length <= distance[next] * (1 + Tie))
                {
                    first[next] = length * (1 + Tie) < distance[next] ? via : [.. first[next]!.Union(via)];
                    frontier.Enqueue(next, distance[next] = Math.Min(length, distance[next]));
                }
            }

            done[node] = true;
        }

        return tree;
    }

    private sealed record Tree(double[] Distance, int[]?[] FirstLinks);
}
