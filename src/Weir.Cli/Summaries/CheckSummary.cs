using Weir.Formats;

namespace Weir.Cli;

/// <summary>What <c>check</c> prints.</summary>
internal static class CheckSummary
{
    public static void Write(Inputs inputs, Plan plan, CheckResult result, Page page)
    {
        if (result is { Passed: true, Value: double value, Bound: double bound })
        {
            (string figure, string limit) = plan.Objective switch
            {
                Objective.Balance => ($"peak utilisation is {Figures.Percent(value)}", Figures.LeastPercent(bound)),
                Objective.Throughput => ($"throughput is {Figures.Digits(value, 6)}",
                    Figures.Digits(bound, 6, MidpointRounding.ToPositiveInfinity)),
                _ => ($"lowest utility is {Figures.Utility(value)}", Figures.MostUtility(Math.Max(bound, plan.Bound))),
            };
            page.Heading(
                $"The plan passes. Its {figure}, and its prices prove that no routing can do better than {limit}.");
            if (plan.Levels.Count > 0)
            {
                page.Line($"Proved {result.LevelsProved:N0} of {Wording.Count(plan.Levels.Count, "level")} "
                    + $"to within {Figures.Gap(plan.TargetGap ?? plan.Gap)}.");
            }

            if (plan.Admits
                && plan.Table.Reasons.Count is int refused and > 0)
            {
                page.Line($"It refuses {Wording.Count(refused, "flow")}. The bound is for plans that admit as many of "
                    + "each class, and nothing here proves that more could not be admitted.");
            }

            if (plan.PriceBound is not null)
            {
                page.Line($"The plan's closer bound of {Figures.Digits(plan.Bound, 6)} "
                    + "rests on a search that is not repeated here.");
            }

            if (result.DemandsUnproved > 0)
            {
                page.Line(
                    $"For {Wording.Count(result.DemandsUnproved, "demand")}, nothing proves that the rate is fair.");
            }

            if (plan.Objective == Objective.Balance && value > 1 + 1e-9)
            {
                page.Line("It says so truly, but with a peak above 100% the traffic does not fit.");
            }

            if (plan.Objective != Objective.Throughput && plan.Nodes.Any(node => node.IsShort))
            {
                page.Line("Full tables keep some demands out. The bound is for plans that carry the others, and "
                    + "nothing here proves that more could not fit.");
            }

            bool tables = plan is not { TableSize: null, Nodes: [] } || inputs.Network.HasTables;
            page.Line($"Checked {Wording.Count(plan.Table.Paths.Count, "path")}"
                + (tables ? ", and the entries that they take."
                    : plan.Table.Overrides is not null ? ", against each router's own shortest paths."
                    : "."));
            InputSummary.Write(inputs, page);
            return;
        }

        WriteFaults("plan", result, page);
        if (result.InputsDiffer)
        {
            page.Paragraph("It was made for other inputs. Give check the same files as plan, and the same "
                + "--scale, --gravity, --capacity, --half-duplex and --at.");
        }
        else if (plan.Table.Overrides is not null)
        {
            page.Paragraph("If steer was given --background, check needs the same.");
        }
        else if (plan.Objective == Objective.Fair)
        {
            page.Paragraph("If plan was given --utility or --history, check needs the same.");
        }
    }

    public static void Write(Schedule schedule, CheckResult result, Page page)
    {
        if (!result.Passed)
        {
            WriteFaults("schedule", result, page);
            if (result.InputsDiffer)
            {
                page.Paragraph("It was made for other inputs. Give check the same files as schedule, and the same "
                    + "--capacity and --half-duplex.");
            }

            return;
        }

        static string AtLeast(double seconds) => Figures.Duration(seconds, MidpointRounding.ToNegativeInfinity);
        string proof = schedule.Status == PlanStatus.Infeasible
            ? "Its prices prove that the deadlines cannot be met."
            : $"Its prices prove that none can end before {AtLeast(result.Bound!.Value)}.";
        page.Heading(result.Value is double end
            ? $"The schedule passes. It meets every deadline and ends after {Figures.Duration(end)}. {proof}"
            : $"The file holds no schedule, and says so. {proof}");
        if (schedule.PriceBound is not null && double.IsFinite(schedule.Bound))
        {
            page.Line($"Its closer bound of {AtLeast(schedule.Bound)} rests on a search that is not repeated here.");
        }

        if (result.Value is not null)
        {
            string units = string.Join(" and ", schedule.Units.Select(unit => Figures.Rate(unit, 6)));
            page.Line($"Checked {Wording.Count(schedule.Phases.Count, "phase")}, "
                + (units.Length == 0 ? "with continuous rates." : $"in whole units of {units}."));
        }
    }

    private static void WriteFaults(string kind, CheckResult result, Page page)
    {
        page.Heading($"The {kind} fails, with {Wording.Count(result.FaultCount, "fault")}.");
        foreach (string fault in result.Faults)
        {
            page.Line($"  {fault}");
        }

        if (result.FaultCount > result.Faults.Count)
        {
            page.Line($"  … and {result.FaultCount - result.Faults.Count:N0} more of these kinds.");
        }
    }
}
