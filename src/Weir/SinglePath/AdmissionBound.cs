using Weir.Flow;
using Weir.Rounding;

namespace Weir.SinglePath;

/// <summary>
/// A bound on the weighted traffic of any plan that admits as many flows of each class. Under any prices, an admitted
/// flow gains at most its weight less its distance on each Mb/s: at its ceiling if that is a gain, and at its floor
/// if it is a loss. A plan has to take that many flows, and at best takes those that gain most.
/// </summary>
internal static class AdmissionBound
{
    public static Proof From(FewPaths problem, Layout layout, double[] prices)
    {
        (Flows flows, Demand[] demands) = (problem.Flows, problem.Demands);
        double[] gains = new double[demands.Length];
        flows.Visit(flows.LinkCosts(prices, 0), (source, lane, _, workspace) =>
        {
            foreach ((int demand, int position) in source.Positions.Index())
            {
                double margin = demands[position].Weight - workspace.Distance(source, lane, demand);
                gains[position] = margin * (margin > 0 ? problem.Ceiling(position) : demands[position].Floor);
            }
        });
        double bound = prices.Select((price, pipe) => price * Math.Max(0, flows.Pipes.Room(pipe, 1))).Sum();
        foreach (IGrouping<int, int> group in problem.Positions.Where(problem.IsAdmissible)
            .GroupBy(position => demands[position].Floor > 0 ? demands[position].Priority : -1))
        {
            int admitted = group.Key < 0 ? 0 : group.Count(position => layout.Strands[position].Length > 0);
            bound += group.Select(position => gains[position]).OrderDescending()
                .Where((gain, rank) => rank < admitted || gain > 0).Sum();
        }

        return new Proof(bound, prices);
    }
}
