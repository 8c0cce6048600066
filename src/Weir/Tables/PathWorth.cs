using Weir.Flow;
using Weir.SinglePath;

namespace Weir.Tables;

/// <summary>What a path is worth at the relaxation's prices.</summary>
internal static class PathWorth
{
    /// <summary>The most that a path can carry: its demand's ceiling, or the room of its narrowest link.</summary>
    public static double GrainOf(FewPaths problem, int position, int[] links)
    {
        double grain = problem.Ceiling(position);
        foreach (int link in links)
        {
            grain = Math.Min(grain, problem.Room(link));
        }

        return grain;
    }

    /// <summary>The worth of a full path, less the price of its links and its entries.</summary>
    public static double Profit(FewPaths problem, Proof proof, int position, int[] links)
    {
        Demand demand = problem.Demands[position];
        (double margin, double toll) = (demand.Weight, proof.EntryPrices?[demand.Source] ?? 0);
        foreach (int link in links)
        {
            margin -= proof.Prices[problem.Flows.Pipes.Of[link]];
            toll += proof.EntryPrices?[problem.Flows.Graph.Head[link]] ?? 0;
        }

        return (GrainOf(problem, position, links) * margin) - toll;
    }
}
