using Weir.Routing;

namespace Weir.Flow;

/// <summary>The routing that a search starts from when everything has to be carried.</summary>
internal static class ShortestPaths
{
    /// <summary>Puts all traffic that is not carried yet on a shortest path under these link costs.</summary>
    public static void CarryTheRest(Flows flows, double[] linkCost) =>
        flows.Visit(linkCost, (source, lane, _, workspace) => CarrySource(flows, source, lane, workspace));

    /// <summary>
    /// Puts each demand on one shortest path by metric, and no other. Ties go to the link that is first in the input.
    /// </summary>
    public static void TakeFirst(Flows flows) => flows.Visit(flows.Graph.Metric, (source, lane, _, workspace) =>
    {
        var tree = new Dijkstra(flows.Graph);
        tree.From(source.Node, flows.Graph.Metric);
        workspace.Index.Open(source);
        int[] pathTo = new int[flows.Graph.NodeCount];
        foreach (int node in tree.Order[1..])
        {
            int link = FirstLinkTo(node, flows.Graph, tree);
            pathTo[node] = workspace.Index.Extend(pathTo[flows.Graph.Tail[link]], link);
        }

        for (int demand = 0; demand < source.DemandCount; demand++)
        {
            int path = pathTo[source.Targets[demand]];
            path = source.Permits(demand, path, flows.Rules) ? path : workspace.CheapestPath(source, lane, demand);
            source.Clear(demand);
            source.Shares[demand] = new Share { Path = path, Rate = source.Offered[demand] };
        }
    });

    private static int FirstLinkTo(int node, Graph graph, Dijkstra tree)
    {
        foreach (int link in graph.Entering(node))
        {
            double before = tree.Distance[graph.Tail[link]];
            if (before < tree.Distance[node] && before + graph.Metric[link] <= tree.Distance[node] * (1 + 1e-12))
            {
                return link;
            }
        }

        return tree.Via[node];
    }

    private static void CarrySource(Flows flows, SourceFlow source, int lane, Workspace workspace)
    {
        workspace.Index.Open(source);
        source.Paths.Reserve(Math.Min(source.DemandCount, flows.Graph.NodeCount) * 3 / 2);
        for (int demand = 0; demand < source.DemandCount; demand++)
        {
            double refused = source.Refused(demand);
            if (refused > 0 || source.Shares[demand] is { Path: PathTrie.Empty, Next: Share.None })
            {
                int path = workspace.CheapestPath(source, lane, demand);
                if (source.Shares[demand].Next == Share.None)
                {
                    source.Shares[demand].Path = path;
                }
                else
                {
                    source.Move(demand, source.ShareOn(demand, PathTrie.Empty), path, refused);
                }
            }

            source.Compact(demand);
        }
    }
}
