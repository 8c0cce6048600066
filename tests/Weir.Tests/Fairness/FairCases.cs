using CsCheck;

namespace Weir.Tests.Fairness;

/// <summary>Random cases in which capacity is scarce.</summary>
internal static class FairCases
{
    /// <summary>Generated networks with gravity traffic: enough demands that the search stops at its gap.</summary>
    public static Gen<Case> Medium { get; } =
        from nodes in Gen.Int[17, 24]
        from seed in Gen.Int[1, 1_000_000]
        from load in RandomCases.Uniform(1.3, 5)
        let network = (seed % 3) switch
        {
            0 => Topologies.Waxman(nodes, 0.4, 0.5, [100, 400], seed),
            1 => Topologies.BarabasiAlbert(nodes, 2, [100, 250, 1000], seed),
            _ => Topologies.Mesh(4, (nodes + 3) / 4, [100, 150], seed),
        }
        let traffic = RandomGravity.Demands(network, 1000, seed)
        select new Case(network, traffic.Scaled(load / Checked.Plan(network, traffic).Value));

    /// <summary>Gives the demands classes and utilities that rise throughout.</summary>
    public static Gen<Case> Smooth(this Gen<Case> cases) => cases.With(kinds: 6, floors: 0);

    /// <summary>
    /// Gives the demands classes, floors that may not fit, and utilities with flat stretches and steps.
    /// </summary>
    public static Gen<Case> Rough(this Gen<Case> cases) => cases.With(kinds: 11, floors: 1);

    /// <summary>Asserts that no demand below its offer has a path on which every link has room.</summary>
    public static void AssertFilled(Network network, Plan plan)
    {
        var open = network.Links.Where((_, at) => plan.Links[at] is { Capacity: > 0, Utilisation: < 1 - 1e-6 })
            .ToLookup(link => link.Source, link => link.Target);
        foreach (var wanting in plan.Demands.Where(own => own.Rate < own.Offered).GroupBy(own => own.Source))
        {
            HashSet<int> reached = [network.IndexOf(wanting.Key)];
            for (var frontier = new Stack<int>(reached); frontier.TryPop(out int node);)
            {
                open[node].Where(reached.Add).ToList().ForEach(frontier.Push);
            }

            Assert.DoesNotContain(wanting, demand => reached.Contains(network.IndexOf(demand.Target)));
        }
    }

    private static Gen<Case> With(this Gen<Case> cases, int kinds, int floors) =>
        from sample in cases
        from classes in Gen.Int[1, 3]
        from draws in Gen.Select(Gen.Int[1, kinds], Gen.Int[1, classes], Gen.Int[0, 7], RandomCases.Uniform(0.1, 0.9))
            .Array[sample.Demands.Length]
        select sample with
        {
            Demands =
            [
                .. sample.Demands.Zip(draws, (demand, draw) => demand.Rate == 0 ? demand : demand with
                {
                    Utility = UtilityOf(draw.Item1, demand.Rate, draw.Item4),
                    Priority = draw.Item2,
                    MinRate = draw.Item3 < floors ? demand.Rate * draw.Item4 / 2 : 0,
                }),
            ],
        };

    private static Utility? UtilityOf(int kind, double offer, double knee) => kind switch
    {
        1 or 2 => null,
        3 => Utility.Elastic(),
        4 => Utility.Points([(knee * offer, 0.5), (offer, 1)]),
        5 => Utility.Polynomial([knee / 4, 0.2 / offer, knee / offer / offer]),
        6 => Utility.Points([(0, knee / 2), (2 * offer, 1.5)]),
        7 => Utility.Step(knee * offer),
        8 => Utility.RealTime(),
        9 => Utility.Points([(0.2 * offer, knee), (0.6 * offer, knee), (0.8 * offer, 1)]),
        10 => Utility.Points([(knee * offer, 0.2), (knee * offer, 0.7), (offer, 0.7), (offer, 1)]),
        _ => Utility.Coverage([knee * offer / 2, knee * offer, knee * offer, offer]),
    };
}
