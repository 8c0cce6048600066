namespace Weir.WhatIf;

/// <summary>
/// A given plan after a failure. Each demand sends the part of its offer that the plan carried, over those of its paths
/// that survive, in their proportions.
/// </summary>
internal sealed class SurvivingPaths : IScenarioSolver
{
    private readonly Network _network;
    private readonly PathTable _paths;
    private readonly bool _fallback;
    private readonly List<Sender> _senders = [];
    private readonly List<int>[] _users;
    private readonly double[] _traffic;
    private readonly double _unserved;
    private readonly List<Demand> _stranded = [];
    private readonly bool[] _down;

    public SurvivingPaths(Network network, Demand[] demands, DemandTable plan, bool fallback)
    {
        (_network, _paths, _fallback) = (network, plan.Paths, fallback);
        (_traffic, _down) = (new double[network.Links.Count], new bool[network.Links.Count]);
        _users = [.. network.Links.Select(_ => new List<int>())];
        Func<int, int[]> plannedAs = Matching(network, demands, plan);
        foreach ((int position, Demand demand) in demands.Index()
            .Where(own => own.Item.Source != own.Item.Target && own.Item.Rate > 0))
        {
            // A demand that the plan does not know, or left out, has no path. One that it only held back is not lost.
            int[] planned = Array.FindAll(
                plannedAs(position), own => plan.Rates[own] > 0 || !plan.Reasons.ContainsKey(own));
            double offered = planned.Sum(own => plan.Offers[own].Rate);
            double rate = offered > 0
                ? demand.Rate * Math.Min(1, planned.Sum(own => plan.Rates[own]) / offered)
                : demand.Rate;
            int[] paths = [.. planned.SelectMany(
                own => Enumerable.Range(_paths.FirstPath(own), _paths.EndPath(own) - _paths.FirstPath(own)))
                .Where(IsUp)];
            var sender = new Sender(new Demand(demand.Source, demand.Target, rate), paths);
            _unserved += demand.Rate - rate;
            if (!Send(sender, 1, _traffic))
            {
                _stranded.Add(sender.Demand);
            }

            foreach (int link in paths.SelectMany(path => _paths.LinksOf(path).ToArray()).Distinct())
            {
                _users[link].Add(_senders.Count);
            }

            _senders.Add(sender);
        }
    }

    public Loading Solve(int[] down, CancellationToken cancellation)
    {
        double[] traffic = [.. _traffic];
        Sender[] hit = [.. down.SelectMany(link => _users[link]).Distinct().Select(sender => _senders[sender])];
        Array.ForEach(hit, sender => Send(sender, -1, traffic));
        Array.ForEach(down, link => _down[link] = true);
        Demand[] stranded =
            [.. _stranded, .. hit.Where(sender => !Send(sender, 1, traffic)).Select(sender => sender.Demand)];
        Array.ForEach(down, link => _down[link] = false);
        (double[] rerouted, double lost) = _fallback
            ? Simulator.Load(_network.Without(down), stranded)
            : (new double[traffic.Length], stranded.Sum(demand => demand.Rate));
        for (int link = 0; link < traffic.Length; link++)
        {
            traffic[link] = rerouted[link] + (traffic[link] < 1e-12 * _traffic[link] ? 0 : traffic[link]);
        }

        return new Loading(traffic, lost, _unserved);
    }

    /// <summary>
    /// The plan's demands for each of these: the one at its position if all agree, or else those of its pair.
    /// </summary>
    private static Func<int, int[]> Matching(Network network, Demand[] demands, DemandTable plan)
    {
        int[] nodes = Array.ConvertAll(plan.NodeNames, network.IndexOf);
        (int, int) Planned(int own) => (nodes[plan.Offers[own].Source], nodes[plan.Offers[own].Target]);
        (int, int) Offered(int own) => (demands[own].Source, demands[own].Target);
        if (demands.Length == plan.Count && Enumerable.Range(0, plan.Count).All(own => Planned(own) == Offered(own)))
        {
            return own => [own];
        }

        ILookup<(int, int), int> byPair = Enumerable.Range(0, plan.Count).ToLookup(Planned);
        return own => [.. byPair[Offered(own)]];
    }

    private bool IsUp(int path)
    {
        foreach (int link in _paths.LinksOf(path))
        {
            if (_down[link] || _network.CapacityOf(link) == 0)
            {
                return false;
            }
        }

        return _paths.RateOf(path) > 0;
    }

    /// <summary>Adds or takes away a sender's traffic. False if it has no path.</summary>
    private bool Send(Sender sender, int sign, double[] traffic)
    {
        int[] paths = Array.FindAll(sender.Paths, IsUp);
        double planned = paths.Sum(_paths.RateOf);
        foreach (int path in paths)
        {
            foreach (int link in _paths.LinksOf(path))
            {
                traffic[link] += sign * sender.Demand.Rate * (_paths.RateOf(path) / planned);
            }
        }

        return paths.Length > 0;
    }

    private sealed record Sender(Demand Demand, int[] Paths);
}
