namespace Weir.Checking;

/// <summary>Follows every path of a plan link by link, and adds up what they carry.</summary>
internal sealed class RouteCheck(Network network, Demand[] demands, Plan plan, bool admits, Faults faults)
{
    private readonly Link[] _links = [.. network.Links];
    private readonly Walker _walker = new(network);
    private readonly PathTable _paths = plan.Table.Paths;

    /// <summary>The traffic of all sound paths on each link.</summary>
    public double[] Traffic { get; } = new double[network.Links.Count];

    /// <summary>The sum of weight × rate over all sound paths.</summary>
    public double Worth { get; private set; }

    /// <summary>How many demands have traffic but no path in the network, or are short of their floor.</summary>
    public int Wanting { get; private set; }

    /// <param name="distances">Each demand's distance under any link costs; infinite where it has no path.</param>
    public void Run(double[] distances)
    {
        for (int demand = 0; demand < demands.Length; demand++)
        {
            double carried = 0;
            for (int path = _paths.FirstPath(demand); path < _paths.EndPath(demand); path++)
            {
                carried += _paths.RateOf(path);
                if (IsSound(demand, path))
                {
                    Worth += demands[demand].Weight * _paths.RateOf(path);
                    foreach (int link in _paths.LinksOf(path))
                    {
                        Traffic[link] += _paths.RateOf(path);
                    }
                }
            }

            bool pathless = demands[demand].Rate > 0 && double.IsInfinity(distances[demand]);
            CheckLimits(demand);
            CheckRate(demand, carried, pathless);
            CheckReason(demand, pathless);
        }
    }

    private bool IsSound(int demand, int path)
    {
        string? flaw =
            _walker.FlawOf(demands[demand].Source, [demands[demand].Target], _paths.LinksOf(path), _paths.RateOf(path));
        if (flaw is not null)
        {
            faults.Add($"{Names.Demand(plan, demand)}: path {path - _paths.FirstPath(demand)} {flaw}.");
        }

        return flaw is null;
    }

    private void CheckLimits(int demand)
    {
        (int first, int end) = (_paths.FirstPath(demand), _paths.EndPath(demand));
        if (end - first > plan.MaxPaths)
        {
            faults.Add($"{Names.Demand(plan, demand)} has {end - first} paths, and may have {plan.MaxPaths}.");
        }

        for (int path = first; path < end && (plan.MaxHops is not null || demands[demand].MaxDelay is not null); path++)
        {
            int[] links = _paths.LinksOf(path).ToArray();
            double delay = links.Sum(link => _links.ElementAtOrDefault(link)?.Delay ?? 0);
            if (links.Length > plan.MaxHops || delay > demands[demand].MaxDelay * (1 + LimitedDistances.Rounding))
            {
                faults.Add(
                    $"{Names.Demand(plan, demand)} has a path beyond its limits: {links.Length} hops and {delay} ms.");
            }
        }
    }

    private void CheckRate(int demand, double carried, bool pathless)
    {
        double offered = demands[demand].Rate, stated = plan.Table.Rates[demand];

        // Traffic that stays at its node needs no path, so a plan may leave the empty one out.
        if (demands[demand].Source == demands[demand].Target && _paths.FirstPath(demand) == _paths.EndPath(demand)
            && stated > 0)
        {
            carried = stated;
            Worth += demands[demand].Weight * stated;
        }

        if (!Faults.Agree(stated, carried))
        {
            faults.Add($"{Names.Demand(plan, demand)} states the rate {stated}, but its paths carry {carried}.");
        }
        else if (!Faults.AtMost(carried, offered))
        {
            faults.Add($"{Names.Demand(plan, demand)} gets {carried}, more than the {offered} that it offers.");
        }
        else if (plan.Objective == Objective.Balance && !pathless && !Faults.AtMost(offered, carried))
        {
            faults.Add($"{Names.Demand(plan, demand)} is missing traffic: it gets {carried} of {offered}.");
        }
    }

    private void CheckReason(int demand, bool pathless)
    {
        bool hasReason = plan.Table.Reasons.ContainsKey(demand);
        double rate = plan.Table.Rates[demand], floor = admits
            || plan.Objective == Objective.Fair ? demands[demand].Floor : 0;
        bool wanting = pathless || !Faults.AtMost(floor, rate) || (hasReason && rate < floor);
        Wanting += wanting ? 1 : 0;
        if (pathless && !hasReason)
        {
            faults.Add($"{Names.Demand(plan, demand)} has no path, and the plan gives no reason for leaving it out.");
        }
        else if (admits && wanting && rate > 0)
        {
            faults.Add($"{Names.Demand(plan, demand)} gets {rate}. It must be refused or get its floor of {floor}.");
        }
        else if (wanting && !hasReason)
        {
            faults.Add($"{Names.Demand(plan, demand)} gets {rate}, below its floor of {floor}, with no reason given.");
        }
        else if (hasReason && !wanting && demands[demand].Rate > 0)
        {
            faults.Add($"{Names.Demand(plan, demand)} is marked as left out, but the network has a path for it.");
        }
    }
}
