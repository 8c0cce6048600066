namespace Weir.Checking;

/// <summary>Replays a schedule phase by phase, and adds up what each transfer gets.</summary>
internal sealed class PhaseCheck(
    Network network, IReadOnlyList<Transfer> transfers, Schedule schedule, UnitSizes units, Faults faults)
{
    private readonly Dictionary<string, int> _positions = transfers.Index()
        .ToDictionary(own => own.Item.NameAt(own.Index), own => own.Index);
    private readonly Walker _walker = new(network);
    private readonly double[] _delivered = new double[transfers.Count];
    private readonly double[] _blur = new double[transfers.Count];
    private readonly double[] _ends = new double[transfers.Count];
    private readonly double[] _carried = new double[network.Links.Count];

    /// <summary>Returns when the last transfer ends.</summary>
    public double Run()
    {
        double before = 0;
        foreach ((int number, Phase phase) in schedule.Phases.Index())
        {
            if (!(phase.End >= phase.Start && double.IsFinite(phase.End) && Faults.AtMost(before, phase.Start)))
            {
                faults.Add($"Phase {number} runs from {phase.Start} to {phase.End}, and another until {before}.");
            }

            Replay(number, phase);
            before = Math.Max(before, phase.End);
        }

        double end = _ends.DefaultIfEmpty().Max();
        for (int transfer = 0; transfer < transfers.Count; transfer++)
        {
            CheckDelivery(transfer);
        }

        CheckLoads(end);
        return end;
    }

    private void Replay(int number, Phase phase)
    {
        var taken = new Dictionary<int, double>();
        var pairs = new HashSet<(int Source, int Target)>();
        foreach (IGrouping<string, PhaseTransfer> sender in phase.Transfers.GroupBy(own => own.Name))
        {
            if (!_positions.TryGetValue(sender.Key, out int position))
            {
                faults.Add($"Phase {number} has a transfer {sender.Key}, which the input does not.");
                continue;
            }

            PlannedPath[] paths =
                [.. sender.SelectMany(own => SoundPaths(number, position, own)).Where(path => path.Rate > 0)];
            pairs.UnionWith(paths.Select(path => (transfers[position].Source, network.Links[path.Links[^1]].Target)));
            Deliver(number, phase, position, paths.Sum(path => path.Rate));
            foreach (IGrouping<int, double> used in
                paths.SelectMany(path => path.Links.Select(link => (link, path.Rate)))
                .GroupBy(own => own.link, own => own.Rate))
            {
                taken[used.Key] = taken.GetValueOrDefault(used.Key) + units.RoundUp(used.Sum());
                _carried[used.Key] += used.Sum() * (phase.End - phase.Start);
            }
        }

        CheckRoom(number, taken);
        CheckPairs(number, pairs);
    }

    private IEnumerable<PlannedPath> SoundPaths(int number, int position, PhaseTransfer sender)
    {
        Transfer transfer = transfers[position];
        if (sender.Paths.Sum(path => path.Rate) is double carried && !Faults.Agree(sender.Rate, carried))
        {
            faults.Add($"Phase {number}: {sender.Name} states the rate {sender.Rate}, but its paths carry {carried}.");
        }

        foreach ((int index, PlannedPath path) in sender.Paths.Index())
        {
            if (_walker.FlawOf(transfer.Source, transfer.Targets, [.. path.Links], path.Rate) is string flaw)
            {
                faults.Add($"Phase {number}: path {index} of {sender.Name} {flaw}.");
            }
            else
            {
                yield return path;
            }
        }
    }

    private void Deliver(int number, Phase phase, int position, double rate)
    {
        Transfer transfer = transfers[position];
        if (rate == 0 || phase.End <= phase.Start)
        {
            return;
        }

        _delivered[position] += rate * (phase.End - phase.Start);
        _blur[position] += rate * 2 * (Math.BitIncrement(phase.End) - phase.End);
        _ends[position] = Math.Max(_ends[position], phase.End);
        if (!Faults.AtMost(transfer.Release, phase.Start))
        {
            string name = transfer.NameAt(position);
            faults.Add($"Phase {number}: {name} sends at {phase.Start}, before its release at {transfer.Release}.");
        }
    }

    private void CheckRoom(int number, Dictionary<int, double> taken)
    {
        foreach ((int link, double own) in taken)
        {
            double total = own + taken.GetValueOrDefault(network.SharerOf(link)), room = Prices.Room(network, link);
            if (!Faults.AtMost(total, room))
            {
                (string name, string measure) = (Names.Link(schedule.Links, link), units.Any ? " in whole units" : "");
                faults.Add($"Phase {number}: {name} is overloaded: it hands out {total}{measure}, and has {room}.");
            }
        }
    }

    private void CheckPairs(int number, HashSet<(int Source, int Target)> pairs)
    {
        IEnumerable<KeyValuePair<int, int>> partners = pairs.CountBy(pair => pair.Source)
            .Concat(pairs.CountBy(pair => pair.Target));
        foreach ((int node, int count) in partners.Where(own => schedule.OneToOne && own.Value > 1))
        {
            faults.Add($"Phase {number} is not one to one: {network.Nodes[node].Name} has {count} partners.");
        }
    }

    private void CheckDelivery(int position)
    {
        (Transfer transfer, double got, double end) = (transfers[position], _delivered[position], _ends[position]);
        string name = transfer.NameAt(position);
        if (!Faults.AtMost(transfer.Size, got + _blur[position])
            || !Faults.AtMost(got - _blur[position], transfer.Size))
        {
            faults.Add($"Transfer {name} gets {got} Mb, but its size is {transfer.Size}.");
        }

        if (transfer.Deadline is double deadline && !Faults.AtMost(end, deadline))
        {
            faults.Add($"Transfer {name} is late: it ends at {end}, and its deadline is {deadline}.");
        }

        if (schedule.Transfers.ElementAtOrDefault(position)?.End is double stated && !Faults.Agree(stated, end))
        {
            faults.Add($"Transfer {name} is said to end at {stated}, but ends at {end}.");
        }
    }

    /// <summary>
    /// A schedule that is not Weir's own may mean something else by a load, so only Weir's are compared.
    /// </summary>
    private void CheckLoads(double end)
    {
        for (int link = 0; link < _carried.Length && schedule.Transfers.Count > 0; link++)
        {
            double load = network.CapacityOf(link) > 0 ? network.Links[link].Background + (_carried[link] / end) : 0;
            if (!Faults.Agree(schedule.Links[link].Load, load))
            {
                string name = Names.Link(schedule.Links, link);
                faults.Add($"{name} states the mean load {schedule.Links[link].Load}, but carries {load}.");
            }
        }
    }
}
