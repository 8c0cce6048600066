namespace Weir.Flow;

/// <summary>The routing that a search starts from when everything has to be carried.</summary>
internal static class ShortestPaths
{
    /// <summary>Puts all traffic that is not carried yet on a shortest path under these link costs.</summary>
    public static void CarryTheRest(Flows flows, double[] linkCost) =>
        flows.Visit(linkCost, (source, lane, _, workspace) => CarrySource(flows, source, lane, workspace));

    private static void CarrySource(Flows flows, SourceFlow source, int lane, Workspace workspace)
    {
        workspace.Index.Open(source);
        source.Paths.Reserve(Math.Min(source.DemandCount, flows.Graph.NodeCount) * 3 / 2);
        for (int demand = 0; demand < source.DemandCount; demand++)
        {
            if (source.Refused(demand) is double refused and > 0)
            {
                int path = workspace.Index.TreePath(workspace.Trees, lane, source.Targets[demand]);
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
