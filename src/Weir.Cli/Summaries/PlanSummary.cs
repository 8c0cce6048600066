namespace Weir.Cli;

/// <summary>
/// What <c>plan</c> prints for balance and throughput: before, after and bound, then the links that matter.
/// </summary>
internal sealed class PlanSummary(Inputs inputs, Plan plan, Simulation today, Page page)
{
    private readonly bool _weighted = Array.Exists(inputs.Demands, demand => demand.Weight != 1);

    public void Write()
    {
        WriteLead();
        SteeringLines.WriteMoved(plan, page);
        WriteBusiest();
        TableLines.WriteFullest(plan, _weighted, page);
        Upgrades.Write(inputs.Network, plan, _weighted, page);
    }

    public void WriteLead()
    {
        if (plan.Objective == Objective.Balance)
        {
            WritePeak();
        }
        else
        {
            WriteThroughput();
        }

        SteeringLines.WriteCounts(plan, page);
        PlanLines.WriteStatus(plan, page);
        InputSummary.Write(inputs, page);
    }

    private void WritePeak()
    {
        // Shortest paths carry the demands that tables keep out, so they are no measure then.
        string change = plan.Nodes.Any(node => node.IsShort)
            ? ""
            : $", {PlanLines.Change(plan.Value, today.Peak)} {Figures.Percent(today.Peak)} with shortest paths";
        page.Heading($"Peak utilisation {Figures.Percent(plan.Value)}{change}. "
            + $"No routing can do better than {Figures.LeastPercent(plan.Bound)}.");
        if (plan.Bound > 1 + 1e-9 && plan.Table.Overrides is null)
        {
            page.Line("The traffic does not fit. To carry the most that does, use --objective throughput.");
        }
    }

    private void WriteThroughput()
    {
        string Amount(double value, MidpointRounding rounding = MidpointRounding.ToEven) =>
            _weighted ? Figures.Digits(value, 5, rounding) : Figures.Rate(value, 5, rounding);

        // Shortest paths refuse nobody and keep to no floors or tables, so they are no measure for a plan that does.
        string change = plan.Nodes.Any(node => node.IsFull)
            || Demand.HaveFloors(inputs.Demands)
            ? ""
            : $", {PlanLines.Change(plan.Value, today.Throughput)} {Amount(today.Throughput)} with shortest paths";
        page.Heading($"{(_weighted ? "Weighted throughput" : "Throughput")} {Amount(plan.Value)}{change}. "
            + $"No routing can do better than {Amount(plan.Bound, MidpointRounding.ToPositiveInfinity)}.");
        PlanLines.WriteCarried(inputs, plan, page);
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
