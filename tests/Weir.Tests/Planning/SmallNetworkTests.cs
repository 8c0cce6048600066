namespace Weir.Tests.Planning;

/// <summary>Cases that can be worked by hand, for the engine and for the lp method.</summary>
public abstract class SmallNetworkTests(PlanMethod method)
{
    private static readonly Network Diamond = new NetworkBuilder()
        .AddCircuit("A", "B", 10).AddCircuit("B", "D", 10).AddCircuit("A", "C", 30, 5).AddCircuit("C", "D", 30, 5)
        .Build();

    [Fact]
    public void Balance_splits_in_proportion_to_capacity()
    {
        var plan = Solve(Diamond, Objective.Balance, Diamond.Between("A", "D", 20));

        Assert.Equal(0.5, plan.Value, 1e-6);
        Assert.Equal(["A C D", "A B D"], plan.Routes(0));
        Assert.Equal(15, plan.Demands[0].Paths[0].Rate, 1e-4);
    }

    [Fact]
    public void Balance_carries_everything_even_if_it_does_not_fit() =>
        Assert.Equal(2.5, Solve(Diamond, Objective.Balance, Diamond.Between("A", "D", 100)).Value, 1e-5);

    [Fact]
    public void Parallel_links_stay_apart()
    {
        var network = new NetworkBuilder().AddLink("A", "B", 10).AddLink("A", "B", 40).Build();

        var plan = Solve(network, Objective.Balance, network.Between("A", "B", 25));

        Assert.Equal([5, 20], plan.Links.Select(link => Math.Round(link.Load, 3)));
    }

    [Fact]
    public void Traffic_goes_round_background_load()
    {
        var network = new Network(Diamond.Nodes, [new Link(0, 1, 10) { Background = 6 }, new Link(0, 1, 10)]);

        var plan = Solve(network, Objective.Balance, new Demand(0, 1, 8));

        Assert.Equal([7, 7], plan.Links.Select(link => Math.Round(link.Load, 3)));
    }

    [Theory]
    [InlineData(false, 0.6)]
    [InlineData(true, 0.9)]
    public void Half_duplex_counts_both_directions(bool halfDuplex, double peak)
    {
        var network = new Network(Diamond.Nodes, [new Link(0, 1, 10), new Link(1, 0, 10)], halfDuplex);

        Assert.Equal(peak, Solve(network, Objective.Balance, new Demand(0, 1, 6), new Demand(1, 0, 3)).Value, 1e-9);
    }

    [Theory]
    [InlineData(1.5, 0, 20)]
    [InlineData(3, 10, 30)]
    public void A_long_demand_wins_only_if_it_outweighs_the_two_that_it_displaces(double weight, int rate, int value)
    {
        var line = new NetworkBuilder().AddLink("A", "B", 10).AddLink("B", "C", 10).Build();

        var plan = Solve(
            line, Objective.Throughput, new Demand(0, 2, 10) { Weight = weight }, new(0, 1, 10), new(1, 2, 10));

        Assert.Equal(value, plan.Value, 1e-4);
        Assert.Equal(rate, plan.Demands[0].Rate, 1e-3);
    }

    [Theory]
    [InlineData(Objective.Balance)]
    [InlineData(Objective.Throughput)]
    public void A_demand_without_a_path_is_reported_and_the_rest_are_planned(Objective objective)
    {
        var network = new NetworkBuilder().AddLink("A", "B", 10).AddLink("B", "C", 0).Build();

        var plan = Solve(network, objective, new(0, 2, 1), new(0, 1, 2), new(0, 1, 3), new(2, 2, 4), new(2, 0, 0));

        Assert.Equal(PlanStatus.Partial, plan.Status);
        Assert.Equal([0, 2, 3, 4, 0], plan.Demands.Select(demand => demand.Rate));
        Assert.Equal(["no path from A to C", null, null, null, null], plan.Demands.Select(demand => demand.Reason));
    }

    [Theory]
    [InlineData(Objective.Balance)]
    [InlineData(Objective.Throughput)]
    public void No_traffic_is_an_optimal_plan(Objective objective)
    {
        var plan = Solve(Diamond, objective);

        Assert.Equal((PlanStatus.Optimal, 0, 0), (plan.Status, plan.Value, plan.Bound));
    }

    [Fact]
    public void Traffic_that_fits_stays_on_its_shortest_path() =>
        Assert.Equal(["A B D"], Solve(Diamond, Objective.Throughput, Diamond.Between("A", "D", 8)).Routes(0));

    private Plan Solve(Network network, Objective objective, params Demand[] demands) =>
        Checked.Plan(network, demands, new() { Objective = objective, Method = method, Gap = 1e-6 });

    public sealed class ByEngine() : SmallNetworkTests(PlanMethod.Default);

    public sealed class ByLp() : SmallNetworkTests(PlanMethod.Lp);
}
