using Weir.Formats;

namespace Weir.Cli;

/// <summary>What <c>plan</c> prints: before, after and bound, then the links that matter.</summary>
internal sealed class PlanSummary(Inputs inputs, Plan plan, Simulation today, Page page)
{
    /// <summary>Values closer than this fraction look the same in a summary.</summary>
    private const double Same = 5e-4;

    private readonly bool _weighted = Array.Exists(inputs.Demands, demand => demand.Weight != 1);

    public void Write()
    {
        if (plan.Objective == Objective.Balance)
        {
            WritePeak();
        }
        else
        {
            WriteThroughput();
        }

        WriteStatus();
        InputSummary.Write(inputs, page);
        WriteBusiest();
        Upgrades.Write(inputs.Network, plan, _weighted, page);
    }

    private static string Change(double after, double before) =>
        Math.Abs(after - before) <= Same * before ? "against" : after < before ? "down from" : "up from";

    private void WritePeak()
    {
        page.Heading($"Peak utilisation {Figures.Percent(plan.Value)}, "
            + $"{Change(plan.Value, today.Peak)} {Figures.Percent(today.Peak)} with shortest paths. "
            + $"No routing can do better than {Figures.LeastPercent(plan.Bound)}.");
        if (plan.Bound > 1 + 1e-9)
        {
            page.Line("The traffic does not fit. To carry the most that does, use --objective throughput.");
        }
    }

    private void WriteThroughput()
    {
        double carried = 0, offered = InputSummary.Offered(inputs);
        foreach (double rate in plan.Table.Rates)
        {
            carried += rate;
        }

        string Amount(double value, MidpointRounding rounding = MidpointRounding.ToEven) =>
            _weighted ? Figures.Digits(value, 5, rounding) : Figures.Rate(value, 5, rounding);
        page.Heading($"{(_weighted ? "Weighted throughput" : "Throughput")} {Amount(plan.Value)}, "
            + $"{Change(plan.Value, today.Throughput)} {Amount(today.Throughput)} with shortest paths. "
            + $"No routing can do better than {Amount(plan.Bound, MidpointRounding.ToPositiveInfinity)}.");
        page.Line(carried >= offered * (1 - 1e-12)
            ? "All the traffic is carried."
            : $"{Figures.LeastPercent(carried / offered)} of the traffic is carried; "
                + $"{Figures.Rate(offered - carried)} is not.");
    }

    private void WriteStatus()
    {
        int split = 0;
        PathTable paths = plan.Table.Paths;
        for (int demand = 0; demand < plan.Table.Count; demand++)
        {
            split += paths.EndPath(demand) - paths.FirstPath(demand) > 1 ? 1 : 0;
        }

        string quality = plan.Gap <= plan.TargetGap
            ? $"Optimal to within {Figures.Gap(plan.Gap)}"
            : $"Valid, and within {Figures.Gap(plan.Gap)} of the best";
        page.Line($"{quality}, in {Figures.Seconds(plan.SolveSeconds)}: {Wording.Count(paths.Count, "path")}, "
            + $"with {(split == 0 ? "no demand" : Wording.Count(split, "demand"))} split.");
        if (plan.Table.Reasons.Count is int left and > 0)
        {
            page.Line($"The plan is partial: {Wording.Count(left, "demand")} of {Figures.Rate(today.Lost)} in all "
                + $"{(left == 1 ? "has" : "have")} no path.");
        }
    }

    /// <summary>
    /// Many links share the peak, so utilisation counts in steps of half a percent, and within a step the links that
    /// were busiest before come first.
    /// </summary>
    private double Busyness(int link)
    {
        if (!LinkRanking.IsListed(inputs.Network, link) || plan.Links[link].Utilisation == 0)
        {
            return 0;
        }

        double peak = plan.Objective == Objective.Balance ? plan.Value : 1, before = today.Links[link].Utilisation;
        return 1e6 + Math.Round(200 * Math.Log(plan.Links[link].Utilisation / peak)) + (before / (1 + before));
    }

    private void WriteBusiest()
    {
        List<string[]> rows = [["Link", "Capacity", "Load", "Shortest paths", "This plan"]];
        foreach (int position in LinkRanking.Top(plan.Links.Count, Busyness))
        {
            PlannedLink link = plan.Links[position];
            rows.Add(
            [
                LinkRanking.Name(inputs.Network, plan.Links, position),
                Figures.Rate(link.Capacity),
                LinkRanking.Load(link),
                Figures.Percent(today.Links[position].Utilisation),
                Figures.Percent(link.Utilisation),
            ]);
        }

        if (rows.Count > 1)
        {
            page.Heading("Busiest links");
            page.Table(rows);
        }
    }
}
