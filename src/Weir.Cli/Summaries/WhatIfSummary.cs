using Weir.Flow;
using Weir.Formats;
using Weir.WhatIf;

namespace Weir.Cli;

/// <summary>What <c>whatif</c> prints: the worst scenario, the ranking, and the links to upgrade.</summary>
internal sealed class WhatIfSummary(Inputs inputs, SweepResult sweep, Page page)
{
    private const int Shown = 8;

    public void Write()
    {
        if (sweep.Scenarios is not [Scenario first, ..])
        {
            page.Heading("There is nothing to fail.");
            return;
        }

        Scenario highest = sweep.Scenarios.MaxBy(scenario => (float)scenario.Outcome.Peak)!;
        bool series = first.Time is not null && sweep.Scenarios.Any(own => own.Time != first.Time);
        page.Heading($"Peak utilisation is highest with {highest.Label}: {Figures.Percent(highest.Outcome.Peak)}, "
            + $"against {Figures.Percent(sweep.Baseline.Peak)} {(series ? "at the first time" : "today")}.");
        if (first.Outcome.Lost > 0)
        {
            page.Line($"Most traffic is lost with {first.Label}: {Figures.Rate(first.Outcome.Lost)} has no path.");
        }

        WriteCounts();
        InputSummary.Write(inputs, page);
        WriteScenarios();
        WriteLinks();
    }

    private void WriteCounts()
    {
        int Count(Func<Outcome, bool> test) => sweep.Scenarios.Count(scenario => test(scenario.Outcome));
        string routing = sweep.Routing switch
        {
            SweepRouting.Igp => "on shortest paths",
            SweepRouting.Plan => "on the plan's surviving paths",
            _ => "each replanned to within "
                + $"{Figures.Gap(sweep.Scenarios.Max(own => Proof.Gap(own.Outcome.Value, own.Outcome.Bound)))}",
        };
        page.Line($"{Wording.Count(sweep.Scenarios.Length, "scenario")}, {routing}, in "
            + $"{Figures.Seconds(sweep.SolveSeconds)}: "
            + $"{Count(own => own.Overloaded > 0):N0} with an overloaded link, and {Count(own => own.Lost > 0):N0} "
            + "with lost traffic.");
    }

    private void WriteScenarios()
    {
        bool unserved = sweep.Scenarios.Any(own => own.Outcome.Unserved > 0);
        string[] IfUnserved(string text) => unserved ? [text] : [];
        string[] RowOf(Scenario own) =>
        [
            own.Label, Figures.Rate(own.Outcome.Lost), .. IfUnserved(Figures.Rate(own.Outcome.Unserved)),
            Figures.Percent(own.Outcome.Peak),
            own.Outcome.Busiest < 0 ? "" : LinkRanking.Ends(inputs.Network, sweep.Links, own.Outcome.Busiest),
        ];
        page.Heading("Worst scenarios");
        page.Table(
        [
            ["Scenario", "Lost", .. IfUnserved("Unserved"), "Peak", "Busiest link"],
            .. sweep.Scenarios.Take(Shown).Select(RowOf),
        ]);
    }

    private void WriteLinks()
    {
        string[] RowOf(int link)
        {
            (PlannedLink own, WorstCase worst) = (sweep.Links[link], sweep.WorstCases[link]);
            return
            [
                LinkRanking.Name(inputs.Network, sweep.Links, link), Figures.Rate(own.Capacity), Figures.Percent(
                    own.Utilisation),
                Figures.Percent(worst.Utilisation), worst.Scenario < 0
                    ? "no failure"
                    : sweep.Scenarios[worst.Scenario].Label,
            ];
        }

        List<int> links = LinkRanking.Top(
            sweep.Links.Length,
            link => LinkRanking.IsListed(inputs.Network, link) ? sweep.WorstCases[link].Utilisation : 0);
        if (links.Count > 0)
        {
            page.Heading("Links to upgrade first");
            page.Table([["Link", "Capacity", "Today", "Worst case", "Cause"], .. links.Select(RowOf)]);
        }
    }
}
