using Weir.Planning;

namespace Weir.WhatIf;

/// <summary>A scenario, and what happens in it.</summary>
internal sealed record Scenario(Failure Failure, string? Time, double Growth, Outcome Outcome)
{
    /// <summary>Such as "ATL-HOU down at 20:00, traffic × 1.5".</summary>
    public string Label => (Failure.Names is [] ? "no failure" : $"{string.Join(" + ", Failure.Names)} down")
        + (Time is null ? "" : $" at {Time}")
        + (Growth == 1 ? "" : FormattableString.Invariant($", traffic × {Growth}"));
}

/// <summary>A finished sweep.</summary>
/// <param name="Routing">How its traffic was routed.</param>
/// <param name="Baseline">The first matrix, with nothing failed.</param>
/// <param name="Links">The links in the baseline.</param>
/// <param name="Scenarios">Worst first: by lost traffic, then by unserved traffic, then by peak.</param>
/// <param name="WorstCases">One for each link. Here a scenario is known by its rank, and the baseline by -1.</param>
internal sealed record SweepResult(
    SweepRouting Routing, Outcome Baseline, PlannedLink[] Links, Scenario[] Scenarios, WorstCase[] WorstCases)
{
    /// <summary>What fresh plans were made for, if they were.</summary>
    public Objective? Objective { get; init; }

    public double SolveSeconds { get; init; }

    public static SweepResult Of(SweepJob job, SweepWorker worker, SweepLedger ledger)
    {
        // Sums that differ only by rounding must not decide the order.
        Outcome[] ranked = [.. ledger.Outcomes];
        Array.Sort(ranked, (one, other) =>
            ((float)other.Lost).CompareTo((float)one.Lost) is int lost and not 0 ? lost
            : ((float)other.Unserved).CompareTo((float)one.Unserved) is int unserved and not 0 ? unserved
            : ((float)other.Peak).CompareTo((float)one.Peak) is int peak and not 0 ? peak
            : one.Scenario - other.Scenario);
        int[] ranks = new int[job.Count];
        var scenarios = new Scenario[ranked.Length];
        foreach ((int rank, Outcome outcome) in ranked.Index())
        {
            int number = outcome.Scenario;
            ranks[number] = rank;
            scenarios[rank] = new Scenario(job.FailureOf(number), job.TimeOf(number), job.GrowthOf(number), outcome);
        }

        PlannedLink[] links = LinkReport.Of(job.Network, worker.BaselineTraffic, new double[job.Network.Links.Count]);
        WorstCase WorstOf(PlannedLink link, int position) => ledger.WorstCases.TryGetValue(position, out WorstCase own)
            ? own with { Scenario = ranks[own.Scenario] }
            : new WorstCase(position, link.Utilisation, SweepJob.Baseline);
        return new SweepResult(job.Routing, worker.Baseline, links, scenarios, [.. links.Select(WorstOf)])
        {
            Objective = job.Routing == SweepRouting.Replan ? job.Options.Objective : null,
        };
    }
}
