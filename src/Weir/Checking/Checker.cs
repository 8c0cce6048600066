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
        bool fair = plan.Objective == Objective.Fair;
        double[] prices = Prices.Sound(plan.Links, plan.Links.Select(link => link.Price), faults);
        double[] distances = new double[offers.Length];
        bool admits =
            plan.Objective == Objective.Throughput && (plan.MaxPaths is not null || Demand.HaveFloors(offers));
        bool needsRoom = fair || admits;
        var tables = new TableCheck(network, offers, plan, faults);
        bool IsUsable(int link) =>
            (needsRoom ? Prices.Room(network, link) : network.CapacityOf(link)) > 0 && tables.Allows(link);
        var paths = new PriceDistances(network, offers, IsUsable, plan.MaxHops);
        double[] widths = PathWidths.Of(network, offers, plan, IsUsable);
        paths.Measure(prices, distances);
        tables.Run(distances, IsUsable);
        var routes = new RouteCheck(network, offers, plan, admits, faults);
        routes.Run(distances);
        if (plan.Table.Overrides is MetricOverride[][] overrides)
        {
            new SteeringCheck(network, offers, plan, faults).Run(overrides);
        }

        double[] utilisations = LoadCheck.Run(network, plan, routes.Traffic, faults);
        var fairness = new FairCheck(network, offers, plan, faults);
        if (fair)
        {
            fairness.Run(paths, prices, distances, widths, utilisations);
        }

        TolledDistances? tolled = tables.Prices.Any(price => price > 0)
            ? new TolledDistances(network, offers, IsUsable, plan.MaxHops, prices, tables.Prices)
            : null;
        var proven = new ProvenBound(network, offers, prices, distances, tables, tolled);
        (double value, double bound) = plan.Objective switch
        {
            Objective.Balance => (utilisations.DefaultIfEmpty().Max(), proven.OnPeak(widths)),
            Objective.Throughput => (routes.Worth, needsRoom ? proven.OnAdmitted(plan, widths) : proven.OnThroughput()),
            _ => (fairness.Value, fairness.Bound),
        };
        ClaimCheck.Run(plan, value, bound, routes.Wanting, faults);
        if (plan.Totals is StatedTotals totals)
        {
            TotalsCheck.Run(plan, totals, faults);
        }

        return new CheckResult(faults, value, bound)
        {
            InputsDiffer = inputsDiffer,
            LevelsProved = fairness.LevelsProved,
            DemandsUnproved = fairness.DemandsUnproved,
        };
    }

    /// <summary>Replays a schedule's phases, and verifies its bound or its proof that there is no schedule.</summary>
    /// <exception cref="ArgumentException">A transfer has an unknown end or a bad number.</exception>
    public static CheckResult Check(Network network, IReadOnlyList<Transfer> transfers, Schedule schedule)
    {
        ArgumentNullException.ThrowIfNull(network);
        ArgumentNullException.ThrowIfNull(transfers);
        ArgumentNullException.ThrowIfNull(schedule);
        Transfer.Validate(transfers, network);
        return new ScheduleCheck(network, transfers, schedule).Run();
    }
}
