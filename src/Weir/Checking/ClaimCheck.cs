namespace Weir.Checking;

/// <summary>Compares what a plan says of itself with what was recomputed.</summary>
internal static class ClaimCheck
{
    /// <param name="plan">The plan.</param>
    /// <param name="value">The value of its paths.</param>
    /// <param name="bound">The bound that its prices prove.</param>
    /// <param name="wanting">How many demands have no path, or less than their floor.</param>
    /// <param name="faults">Takes what is wrong.</param>
    public static void Run(Plan plan, double value, double bound, int wanting, Faults faults)
    {
        if (!Faults.Agree(plan.Value, value))
        {
            faults.Add($"The plan states the value {plan.Value}, but its paths give {value}.");
        }

        // A weaker bound than the prices prove is still true.
        bool lower = plan.Objective == Objective.Balance;
        bool IsWeaker(double one, double other) => lower ? Faults.AtMost(one, other) : Faults.AtMost(other, one);
        double claimed = plan is { MaxPaths: null, Nodes: [] } ? plan.Bound : plan.PriceBound ?? plan.Bound;
        if (!IsWeaker(claimed, bound))
        {
            faults.Add($"The bound is false: the plan states {claimed}, but its prices prove only {bound}.");
        }
        else if (!IsWeaker(plan.Bound, value))
        {
            faults.Add($"The bound is false: the plan states {plan.Bound}, but itself reaches {value}.");
        }

        double gap =
            plan.Value == plan.Bound ? 0 : Math.Abs(plan.Value - plan.Bound) / Math.Max(plan.Value, plan.Bound);
        if (!(Math.Abs(plan.Gap - gap) <= Faults.Tolerance))
        {
            faults.Add($"The plan states the gap {plan.Gap}, but its value and bound are {gap} apart.");
        }

        if (plan.TargetGap is not (null or (>= 0 and < 1)))
        {
            faults.Add($"The plan states the target gap {plan.TargetGap}, which is not from 0 up to 1.");
        }

        CheckStatus(plan, gap, wanting, faults);
    }

    private static void CheckStatus(Plan plan, double gap, int wanting, Faults faults)
    {
        if (plan.Status == PlanStatus.Infeasible)
        {
            faults.Add($"The plan says that it is infeasible, but this objective always has a valid plan.");
        }
        else if (plan.Status is not (PlanStatus.Partial or PlanStatus.Invalid) && wanting > 0)
        {
            faults.Add($"The plan does not say that it is partial, but {wanting} demands lack a path or their floor.");
        }
        else if (plan.Status == PlanStatus.Partial && wanting == 0)
        {
            faults.Add($"The plan says that it is partial, but every demand has a path and its floor.");
        }
        else if (plan.Status == PlanStatus.Optimal && gap > plan.TargetGap + Faults.Tolerance)
        {
            faults.Add($"The plan says that it is optimal, but its gap {gap} is above the {plan.TargetGap} asked for.");
        }
    }
}
