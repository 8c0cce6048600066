namespace Weir.Checking;

/// <summary>Compares what a schedule says of itself with its phases and its proof.</summary>
internal sealed class ScheduleCheck(Network network, IReadOnlyList<Transfer> transfers, Schedule schedule)
{
    private readonly Faults _faults = new();

    public CheckResult Run()
    {
        if (UnitSizes.FaultOf(schedule.Units) is string fault)
        {
            _faults.Add($"{fault}");
        }

        if (!InputMatch.SameLinks(network, schedule.Links, schedule.HalfDuplex, _faults) || !SameTransfers()
            || UnitSizes.FaultOf(schedule.Units) is not null)
        {
            return new CheckResult(_faults, null, null) { InputsDiffer = true };
        }

        bool inputsDiffer = _faults.Count > 0;
        var units = new UnitSizes(schedule.Units);
        var proof = new WindowProof(network, transfers, schedule, units, _faults);
        double? value = schedule.Status is PlanStatus.Infeasible or PlanStatus.Unknown
            ? null
            : new PhaseCheck(network, transfers, schedule, units, _faults).Run();
        if (schedule.Status == PlanStatus.Infeasible)
        {
            CheckConflict(proof);
        }
        else
        {
            CheckBound(proof, value);
        }

        CheckValue(value);
        double bill = proof.Bills.Sum();
        double bound = proof.TimeToEarn(bill) is double exact && double.IsFinite(exact)
            ? exact
            : proof.TimeToEarn(bill * (1 - Faults.Tolerance));
        return new CheckResult(_faults, value, Math.Min(bound, value ?? bound)) { InputsDiffer = inputsDiffer };
    }

    /// <summary>A schedule need not list its transfers, since its phases name them.</summary>
    private bool SameTransfers()
    {
        if (schedule.Transfers.Count is int count and > 0 && count != transfers.Count)
        {
            _faults.Add($"The schedule has {count} transfers, but the input has {transfers.Count}.");
            return false;
        }

        foreach ((int position, (ScheduledTransfer stated, Transfer given)) in schedule.Transfers.Zip(transfers)
            .Index())
        {
            string source = network.Nodes[given.Source].Name, name = given.NameAt(position);
            string[] targets = Array.ConvertAll(given.Targets, node => network.Nodes[node].Name);
            if (stated.Name != name || stated.Source != source || !stated.Targets.SequenceEqual(targets))
            {
                string ends = $"{source} → {string.Join('|', targets)}";
                _faults.Add($"Transfer {stated.Name} of the schedule is {name} ({ends}) in the input.");
                return false;
            }
        }

        return true;
    }

    private void CheckConflict(WindowProof proof)
    {
        HashSet<string>? blamed = schedule.Conflict?.Transfers.ToHashSet();
        double bill = proof.Bills.Where((_, own) => blamed?.Contains(transfers[own].NameAt(own)) ?? true).Sum();
        if (double.IsFinite(proof.TimeToEarn(bill * (1 - Faults.Tolerance))))
        {
            string cause = schedule.PriceBound is null
                ? "its prices do not prove that"
                : "that rests on a search, which a check does not repeat";
            _faults.Add($"The schedule says that the deadlines cannot be met, but {cause}.");
        }
    }

    private void CheckBound(WindowProof proof, double? value)
    {
        double claimed = schedule.PriceBound ?? schedule.Bound;
        double proven = proof.TimeToEarn(proof.Bills.Sum() * (1 + Faults.Tolerance));
        if (!Faults.AtMost(claimed, proven))
        {
            _faults.Add($"The bound is false: the schedule states {claimed}, but its prices prove only {proven:G8}.");
        }
        else if (value is double end && !Faults.AtMost(schedule.Bound, end))
        {
            _faults.Add($"The bound is false: the schedule states {schedule.Bound}, but itself ends at {end}.");
        }
    }

    private void CheckValue(double? value)
    {
        if (value is not double end)
        {
            if (schedule.Phases.Count > 0 || schedule.Value is not null)
            {
                _faults.Add($"The schedule has phases or a value, but its status says that there is no schedule.");
            }

            return;
        }

        double gap = end == schedule.Bound ? 0 : Math.Abs(end - schedule.Bound) / Math.Max(end, schedule.Bound);
        if (!Faults.Agree(schedule.Value ?? double.NaN, end))
        {
            _faults.Add($"The schedule states the value {schedule.Value}, but its last transfer ends at {end}.");
        }
        else if (!(Math.Abs((schedule.Gap ?? double.NaN) - gap) <= 2 * Faults.Tolerance))
        {
            _faults.Add($"The schedule states the gap {schedule.Gap}, but its value and bound are {gap} apart.");
        }
        else if (schedule.Status is not (PlanStatus.Optimal or PlanStatus.Feasible))
        {
            _faults.Add($"A schedule cannot have the status {schedule.Status.ToString().ToLowerInvariant()}.");
        }
        else if (schedule.Status == PlanStatus.Optimal
            && (schedule.TargetGap >= 1 || gap > schedule.TargetGap + Faults.Tolerance))
        {
            _faults.Add(
                $"The schedule says that it is optimal, but its gap is {gap} and it asked for {schedule.TargetGap}.");
        }
    }
}
