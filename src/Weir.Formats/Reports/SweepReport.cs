using Weir.WhatIf;

namespace Weir.Formats;

/// <summary>The page of a sweep over scenarios.</summary>
internal static class SweepReport
{
    private const int MostScenarios = 10_000;

    /// <summary>The most scenarios whose loads the map can show, and the most figures for those.</summary>
    private const int MostDrawn = 200, MostFigures = 100_000;

    /// <param name="network">The network.</param>
    /// <param name="sweep">The sweep.</param>
    /// <param name="solve">Gives the links' utilisations in a scenario, by its number, if that is possible.</param>
    public static Report Of(Network network, SweepResult sweep, Func<int, double[]>? solve)
    {
        Report report = Report.Of("What if", network);
        Scenario[] byPeak = [.. sweep.Scenarios.OrderByDescending(own => own.Outcome.Peak).Take(MostScenarios / 2)];
        Scenario[] Worst(int count) => [.. sweep.Scenarios.Zip(byPeak)
            .SelectMany(two => new[] { two.First, two.Second }).Concat(sweep.Scenarios).Distinct().Take(count)];

        // Solving again should not take much longer than the sweep did.
        int drawable = (int)Math.Min(
            MostFigures / (network.Links.Count + 1),
            Math.Clamp(sweep.Scenarios.Length / (sweep.SolveSeconds + 0.01), 6, MostDrawn));
        HashSet<Scenario> listed = [.. Worst(MostScenarios)], drawn = [.. Worst(solve is null ? 0 : drawable)];
        report.NoteCut(listed.Count, sweep.Scenarios.Length, "scenarios", "the worst by lost traffic and by peak");
        if (drawn.Count < listed.Count)
        {
            report.Notes.Add(solve is null
                ? "The map marks what fails in a scenario. For its loads too, give --report to weir whatif."
                : $"The map has the loads of the worst {drawn.Count} scenarios. For the others it marks what fails.");
        }

        ReportScenario Describe(Scenario own) => new(
            own.Label, (float)own.Outcome.Peak, (float)own.Outcome.Lost, own.Outcome.Busiest, own.Outcome.Overloaded,
            own.Failure.Links,
            drawn.Contains(own)
                ? Array.ConvertAll(solve!(own.Outcome.Scenario), value => (float)Math.Round(value, 4))
                : null);
        return report with
        {
            Links = [.. report.Links.Zip(
                sweep.WorstCases, (link, worst) =>
                    link with { Cause = worst.Scenario < 0 ? "no failure" : sweep.Scenarios[worst.Scenario].Label })],
            Layers = [MapLayer.Of("Today", sweep.Links), new(
                "Worst case", Array.ConvertAll(sweep.WorstCases, own => (float)own.Utilisation))],
            Scenarios = [.. sweep.Scenarios.Where(listed.Contains).Select(Describe)],
        };
    }
}
