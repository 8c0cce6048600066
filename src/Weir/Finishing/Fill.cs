using Weir.Flow;

namespace Weir.Finishing;

/// <summary>
/// Gives refused traffic any path that still has room. Within the gap this adds little, but no operator should find
/// a small demand refused beside an idle link. After an early stop it is a greedy routing in its own right.
/// </summary>
internal static class Fill
{
    private const int MostRounds = 20;
    private const int RoundsWhenLate = 2;

    public static void Apply(Flows flows, Headroom headroom, Deadline deadline)
    {
        // A round uses the trees of the links that were open at its start, so another follows if any of them filled.
        // Links only ever close, so a source that has nothing to gain in one round has nothing in the next.
        bool[]? wanting = null;
        bool blocked = true;
        for (int round = 0; blocked && round < (deadline.Passed ? RoundsWhenLate : MostRounds); round++)
        {
            blocked = false;
            double[] costs = headroom.MetricsWhereSpare(flows, Dust.Part);
            bool[] gainers = wanting = FindGainers(flows, costs, wanting);
            flows.VisitInTurn(costs, gainers, (source, lane, _, workspace) =>
                blocked |= gainers[source.Node] = FillSource(flows, source, lane, workspace, headroom, costs));
        }
    }

    /// <summary>Which sources have a refused demand with an open path. Usually few do.</summary>
    private static bool[] FindGainers(Flows flows, double[] costs, bool[]? among)
    {
        bool[] gainers = new bool[flows.Graph.NodeCount];
        flows.Visit(costs, among, (source, lane, _, workspace) =>
        {
            int demand = 0;
            while (demand < source.DemandCount && !CanGain(source, demand, workspace, lane))
            {
                demand++;
            }

            gainers[source.Node] = demand < source.DemandCount;
        });
        return gainers;
    }

    private static bool CanGain(SourceFlow source, int demand, Workspace workspace, int lane) =>
        double.IsFinite(workspace.Distance(source, lane, demand)) && source.Refused(demand) > 0;

    /// <summary>Returns whether a demand was left wanting. Links that fill are closed for the trees to come.</summary>
    private static bool FillSource(
        Flows flows, SourceFlow source, int lane, Workspace workspace, Headroom headroom, double[] costs)
    {
        bool blocked = false;
        workspace.Index.Open(source);
        for (int demand = 0; demand < source.DemandCount; demand++)
        {
            if (!CanGain(source, demand, workspace, lane))
            {
                continue;
            }

            double refused = source.Refused(demand), rate = refused;
            int path = workspace.CheapestPath(source, lane, demand);
            foreach (int link in source.Paths.Backwards(path))
            {
                int pipe = flows.Pipes.Of[link];
                bool full = headroom.Spare[pipe] <= Dust.Part * flows.Pipes.Capacity[pipe];
                costs[link] = full ? double.PositiveInfinity : costs[link];
                rate = full ? 0 : Math.Min(rate, headroom.Spare[pipe]);
            }

            blocked |= rate < refused;
            if (rate > 0 && rate >= Dust.Part * (source.Offered[demand] - refused))
            {
                headroom.TryMove(source, demand, source.ShareOn(demand, PathTrie.Empty), path, rate);
            }
        }

        return blocked;
    }
}
