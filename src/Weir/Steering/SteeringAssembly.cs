using Weir.Flow;
using Weir.Planning;

namespace Weir.Steering;

/// <summary>Writes the flows' routes out as a plan.</summary>
internal sealed class SteeringAssembly(Network network, Terrain terrain, Demand[] flows, Intake intake)
{
    /// <param name="routes">The routes of the flows that need one, in order.</param>
    /// <param name="split">The best plan if flows could split at will, whose prices prove the bound.</param>
    /// <param name="options">What was asked for.</param>
    /// <param name="deadline">Has the time taken.</param>
    public Plan Make(Route[] routes, Plan split, SteerOptions options, Deadline deadline)
    {
        var paths = new PathTableBuilder();
        var overrides = new MetricOverride[flows.Length][];
        double[] traffic =
            new double[network.Links.Count], rates = new double[flows.Length], prices = new double[traffic.Length];
        for (int flow = 0, next = 0; flow < flows.Length; flow++)
        {
            Route? route = intake.Routed[flow] ? routes[next++] : null;
            (rates[flow], overrides[flow]) =
                (intake.Reasons.ContainsKey(flow) ? 0 : flows[flow].Rate, route?.Overrides ?? []);
            foreach (PlannedPath path in rates[flow] > 0 ? PathsOf(flows[flow], route) : [])
            {
                int[] own = [.. path.Links];
                paths.AddPath(own, path.Rate);
                Array.ForEach(own, link => traffic[link] += path.Rate);
            }

            paths.EndDemand();
        }

        for (int link = 0; link < prices.Length; link++)
        {
            prices[link] = split.Links[link].Price;
        }

        PlannedLink[] links = LinkReport.Of(network, traffic, prices);
        double peak = LinkReport.Peak(links), bound = Math.Min(peak, split.Bound), gap = Proof.Gap(peak, bound);
        return new Plan(
            links,
            new DemandTable(network.NodeNames(), flows, rates, paths.Build(), intake.Reasons) { Overrides = overrides })
        {
            Status = intake.Reasons.Count > 0 ? PlanStatus.Partial
                : gap <= options.Gap ? PlanStatus.Optimal
                : PlanStatus.Feasible,
            Value = peak,
            Bound = bound,
            Gap = gap,
            TargetGap = options.Gap,
            Budget = options.Budget,
            HalfDuplex = network.HalfDuplex,
            SolveSeconds = deadline.Elapsed.TotalSeconds,
        };
    }

    private List<PlannedPath> PathsOf(Demand flow, Route? route) =>
        route is { Path: null } ? terrain.Ecmp.Of(flow) : [new PlannedPath(route?.Path ?? [], flow.Rate)];
}
