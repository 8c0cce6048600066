namespace Weir;

/// <summary>How a plan is found.</summary>
public enum PlanMethod
{
    /// <summary>Weir's own flow engine.</summary>
    Default,

    /// <summary>
    /// The plain linear program with one flow per source, on HiGHS. Exact, and far slower. For fairness it is solved
    /// level by level, which is Chou and Lin's OPT_MP_UMMF.
    /// </summary>
    Lp,

    /// <summary>For fairness: Chou and Lin's ε-OPT_MP_UMMF, a binary search on HiGHS. Its ε is the gap.</summary>
    EpsilonOpt,

    /// <summary>For fairness: utility max-min water-filling on one shortest path per demand.</summary>
    Ummf,

    /// <summary>For fairness: weighted max-min water-filling on one shortest path per demand.</summary>
    Wmmf,
}

/// <summary>What to plan for. Without a time limit, the same input and options give the same plan.</summary>
public sealed record PlanOptions
{
    /// <summary>What the plan should be best at. The default is <see cref="Objective.Balance"/>.</summary>
    public Objective Objective { get; init; }

    /// <summary>How the plan is found.</summary>
    public PlanMethod Method { get; init; }

    /// <summary>Stop once the plan is proven within this fraction of the best possible. The default is 0.001.</summary>
    public double Gap { get; init; } = 0.001;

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
        { Method: < PlanMethod.Default or > PlanMethod.Wmmf } => $"There is no method {Method}.",
        { Method: > PlanMethod.Lp, Objective: not Objective.Fair } => "That method is only for the fair objective.",
        { Gap: not (>= 0 and < 1) } => "The gap must be at least 0 and below 1.",
        { TimeLimit.Ticks: < 0 } => "The time limit cannot be negative.",
        { Threads: < 1 } => "There must be at least one thread.",
        { Method: not PlanMethod.Default, Start: not null } =>
            "Only the default method can start from an earlier plan.",
        _ => null,
    };
}
