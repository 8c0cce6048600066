using Weir.Checking;

namespace Weir;

/// <summary>
/// Verifies a plan from the inputs and the plan alone. It shares only the model with the solvers, down to having its
/// own shortest paths, so that one mistake cannot hide in both.
/// </summary>
public static class Checker
{
    /// <summary>Recomputes the loads, the value and the bound, and compares them with what the plan states.</summary>
    /// <exception cref="ArgumentException">A demand has an unknown end or a bad number.</exception>
    public static CheckResult Check(Network network, IReadOnlyList<Demand> demands, Plan plan)
    {
        ArgumentNullException.ThrowIfNull(network);
        ArgumentNullException.ThrowIfNull(demands);
        ArgumentNullException.ThrowIfNull(plan);
        Demand[] offers = demands as Demand[] ?? [.. demands];
        Demand.Validate(offers, network);
        var faults = new Faults();
        if (!InputMatch.Holds(network, offers, plan, faults))
        {
            return new CheckResult(faults, null, null) { InputsDiffer = true };
        }

        bool inputsDiffer = faults.Count > 0;
        double[] distances = PriceDistances.Of(network, offers, plan, faults);
        var routes = new RouteCheck(network, offers, plan, faults);
        routes.Run(distances);
        double peak = LoadCheck.Run(network, plan, routes.Traffic, faults);
        double value = plan.Objective == Objective.Balance ? peak : routes.Worth;
        double bound = plan.Objective == Objective.Balance
            ? ProvenBound.OnPeak(network, offers, plan, distances)
            : ProvenBound.OnThroughput(network, offers, plan, distances);
        ClaimCheck.Run(plan, value, bound, routes.Pathless, faults);
        return new CheckResult(faults, value, bound) { InputsDiffer = inputsDiffer };
    }
}
