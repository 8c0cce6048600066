namespace Weir.Tests.Planning;

public sealed class SimulatorTests
{
    [Fact]
    public void Traffic_is_split_at_each_router_and_not_by_path()
    {
        // Three paths of length 3 lead from A to E, and two of them start at C.
        var network = new NetworkBuilder()
            .AddLink("A", "B", 100).AddLink("A", "C", 100).AddLink("B", "E", 100, 2)
            .AddLink("C", "E", 100, 2).AddLink("C", "D", 100).AddLink("D", "E", 100).AddLink("A", "E", 100, 4)
            .Build();

        var result = Simulator.Run(network, [network.Between("A", "E", 80)]);

        Assert.Equal([40, 40, 40, 20, 20, 20, 0], result.Links.Select(link => link.Load));
        Assert.Equal(0.4, result.Peak);
    }

    [Fact]
    public void A_link_that_is_down_is_avoided_and_traffic_without_a_path_is_lost()
    {
        var network = new NetworkBuilder().AddLink("A", "B", 0).AddLink("A", "B", 10, 9).Build();

        var result = Simulator.Run(network, [new Demand(0, 1, 25), new Demand(1, 0, 3)]);

        Assert.Equal((2.5, 3, 10), (result.Peak, result.Lost, result.Throughput));
    }

    [Fact]
    public void Shortest_paths_never_beat_a_proven_bound() => RandomCases.Tame.ForAll(200, sample =>
    {
        var today = Simulator.Run(sample.Network, sample.Demands);

        Assert.True(today.Peak >= Checked.Plan(sample.Network, sample.Demands).Bound * (1 - 1e-9));
        var most = Checked.Plan(sample.Network, sample.Demands, new() { Objective = Objective.Throughput });
        Assert.True(today.Throughput <= most.Bound * (1 + 1e-9));
    });
}
