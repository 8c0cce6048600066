using Weir.Formats;

namespace Weir.Cli;

/// <summary>What a summary says of a steering plan. For any other plan it says nothing.</summary>
internal static class SteeringLines
{
    private const int Shown = 10;

    public static void WriteCounts(Plan plan, Page page)
    {
        if (plan.Table.Overrides is MetricOverride[][] overrides)
        {
            string ending = plan.Budget is int budget
                ? $" of the {budget:N0} allowed. The bound takes no account of that limit."
                : ".";
            page.Line(
                $"It moves {overrides.Count(own => own.Length > 0):N0} of {Wording.Count(overrides.Length, "flow")}, "
                + $"with {Wording.Count(overrides.Sum(own => own.Length), "override")}{ending}"
                + (plan.Alpha > 0 ? $" Its cost at α = {plan.Alpha} is {Figures.Digits(plan.Cost, 4)}." : ""));
        }
    }

    public static void WriteMoved(Plan plan, Page page)
    {
        PlannedDemand[] moved = plan.Table.Overrides is null
            ? []
            : [.. plan.Demands.Where(flow => flow.Overrides.Count > 0).OrderByDescending(flow => flow.Rate)];
        if (moved.Length == 0)
        {
            return;
        }

        page.Heading(moved.Length > Shown ? "The largest flows that move" : "Flows that move");
        foreach (PlannedDemand flow in moved.Take(Shown))
        {
            IEnumerable<string> path = flow.Paths[0].Links.Select(link => plan.Links[link].Target).Prepend(flow.Source);
            IEnumerable<string> metrics = flow.Overrides.Select(
                own => $"{plan.Links[own.Link].Source} → {plan.Links[own.Link].Target} = {own.Metric}");
            page.Line(
                $"  {flow.Name}, {Figures.Rate(flow.Rate)}: {string.Join(" → ", path)}, by "
                + $"{string.Join(", ", metrics)}");
        }
    }
}
