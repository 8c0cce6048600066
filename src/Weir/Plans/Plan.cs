namespace Weir;

/// <summary>Paths and rates for every demand, with link prices that prove how good they are.</summary>
public sealed class Plan
{
    internal Plan(PlannedLink[] links, DemandTable demands)
    {
        Links = links.AsReadOnly();
        Table = demands;
    }

    /// <summary>What the plan is best at.</summary>
    public Objective Objective { get; internal init; }

    /// <summary>How far the plan goes.</summary>
    public PlanStatus Status { get; internal init; }

    /// <summary>
    /// Peak utilisation as a fraction (balance), the sum of weight × rate (throughput), or the lowest utility (fair).
    /// </summary>
    public double Value { get; internal init; }

    /// <summary>A proven limit on the best possible value, over all paths.</summary>
    public double Bound { get; internal init; }

    /// <summary>The distance from value to bound, over the larger of the two.</summary>
    public double Gap { get; internal init; }

    /// <summary>The gap that was asked for, or null if a stored plan does not say.</summary>
    public double? TargetGap { get; internal init; }

    /// <summary>Whether the plan was made for half-duplex circuits.</summary>
    public bool HalfDuplex { get; internal init; }

    /// <summary>The time from parsed input to the finished plan.</summary>
    public double SolveSeconds { get; internal set; }

    /// <summary>One entry per link of the network, in the same order.</summary>
    public IReadOnlyList<PlannedLink> Links { get; }

    /// <summary>One entry per demand, in the input's order.</summary>
    public IReadOnlyList<PlannedDemand> Demands => Table;

    /// <summary>A fair plan's levels, class by class and lowest first. Other plans have none.</summary>
    public IReadOnlyList<FairLevel> Levels { get; internal init; } = [];

    internal DemandTable Table { get; }
}
