namespace Weir.Cli;

/// <summary>What a script's log should hold too: demands that were left out, and a search that fell short.</summary>
internal static class PlanWarnings
{
    public static void Print(Plan plan, PlanOptions options, bool interrupted, Terminal terminal)
    {
        PrintLeftOut(plan.Table, terminal);
        if (plan.Gap > options.Gap)
        {
            string cause = interrupted ? "The search was interrupted"
                : plan.SolveSeconds >= options.TimeLimit?.TotalSeconds ? "The time limit came"
                : "The search could get no closer";
            terminal.Warn($"the plan is valid, but its gap of {plan.Gap:G2} "
                + $"is above the {options.Gap:G2} asked for. {cause}.");
        }
    }

    public static void PrintLeftOut(DemandTable demands, Terminal terminal)
    {
        int shown = 0;
        foreach ((int position, string reason) in demands.Reasons)
        {
            if (shown++ == LinkRanking.Shown)
            {
                terminal.Warn($"{demands.Reasons.Count - LinkRanking.Shown:N0} more are left out. "
                    + "Write the whole result with -o to see them.");
                return;
            }

            terminal.Warn($"demand {demands[position].Name} is left out: {reason}.");
        }
    }
}
