namespace Weir;

/// <summary>What to plan for. Without a time limit, the same input and options give the same plan.</summary>
public sealed record PlanOptions
{
    /// <summary>What the plan should be best at. The default is <see cref="Objective.Balance"/>.</summary>
    public Objective Objective { get; init; }

    /// <summary>How the plan is found.</summary>
    public PlanMethod Method { get; init; }

    /// <summary>Stop once the plan is proven within this fraction of the best possible. The default is 0.001.</summary>
    public double Gap { get; init; } = 0.001;

    /// <summary>
    /// The most paths that a demand may use; 1 keeps each whole. With <see cref="Objective.Throughput"/>, a demand is
    /// then refused or given at least its <see cref="Demand.MinRate"/>, and as many are admitted as can be.
    /// </summary>
    public int? MaxPaths { get; init; }

    /// <summary>The most links that a path may have.</summary>
    public int? MaxHops { get; init; }

    /// <summary>
    /// How often <see cref="PlanMethod.Rand"/> and <see cref="PlanMethod.Hybrid"/> repeat. The default is 6.
    /// </summary>
    public int Alpha { get; init; } = 6;

    /// <summary>Stop searching after this long, and finish the best plan so far.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>The most threads to use; by default one per processor. It does not change the plan.</summary>
    public int? Threads { get; init; }

    /// <summary>
    /// Decides the random choices, and so which of many equally good plans is found. The default is 1.
    /// </summary>
    public int Seed { get; init; } = 1;

    /// <summary>
    /// An earlier plan to start from. Its links and demands are matched by node names, and whatever no longer fits
    /// the network is routed afresh.
    /// </summary>
    public Plan? Start { get; init; }

    /// <summary>What is wrong with these options, or null.</summary>
    internal string? Fault => this switch
    {
        { Objective: < Objective.Balance or > Objective.Fair } => $"There is no objective {Objective}.",
        { Method: < PlanMethod.Default or > PlanMethod.Hybrid } => $"There is no method {Method}.",
        { Method: > PlanMethod.Lp and < PlanMethod.Exact, Objective: not Objective.Fair } =>
            "That method is only for the fair objective.",
        { Method: > PlanMethod.Exact } and not { Objective: Objective.Throughput, MaxPaths: 1 } =>
            "That method is only for throughput on single paths.",
        { Method: PlanMethod.Lp or PlanMethod.EpsilonOpt, MaxPaths: not null } =>
            "That method cannot limit the number of paths. Use the default method.",
        { Method: PlanMethod.Exact, Objective: Objective.Fair, MaxPaths: not null } =>
            "There is no exact method for fairness on few paths. Use the default method.",
        { Objective: Objective.Throughput, MaxPaths: not null, Start: not null } =>
            "Throughput on few paths cannot start from an earlier plan.",
        { MaxPaths: < 1 } or { MaxHops: < 1 } => "A limit on paths or hops must be at least 1.",
        { Alpha: < 0 } => "Alpha cannot be negative.",
        { Gap: not (>= 0 and < 1) } => "The gap must be at least 0 and below 1.",
        { TimeLimit.Ticks: < 0 } => "The time limit cannot be negative.",
        { Threads: < 1 } => "There must be at least one thread.",
        { Method: not PlanMethod.Default, Start: not null } =>
            "Only the default method can start from an earlier plan.",
        _ => null,
    };
}
