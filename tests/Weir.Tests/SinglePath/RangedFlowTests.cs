namespace Weir.Tests.SinglePath;

/// <summary>Cases that can be worked by hand, and public networks.</summary>
public sealed class RangedFlowTests
{
    private static readonly PlanOptions Ranged = new() { Objective = Objective.Throughput, MaxPaths = 1 };

    // A direct link of 10 that takes 9 ms, and a way round of 6 that takes 2 ms.
    private static readonly Network Triangle = new(
        [new("A"), new("B"), new("C")],
        [new(0, 1, 10) { Delay = 9 }, new(0, 2, 6) { Delay = 1 }, new(2, 1, 6) { Delay = 1 }]);

    [Fact]
    public void More_flows_beat_more_traffic_but_not_a_better_class()
    {
        Demand[] flows = [Flow(10, 10), Flow(4, 4), Flow(4, 4), Flow(4, 4)];

        Assert.Equal([0, 4, 4, 4], Rates(Checked.Plan(Triangle, flows, Ranged)));
        Assert.Equal(14, Checked.Plan(Triangle, [flows[0] with { Priority = 0 }, .. flows[1..]], Ranged).Value);
    }

    [Fact]
    public void Room_above_the_floors_goes_to_the_heavier_flow()
    {
        var plan = Checked.Plan(Triangle, [Flow(2, 9), Flow(2, 9) with { Weight = 3 }], Ranged with { MaxHops = 1 });

        Assert.Equal([2, 8], Rates(plan));
        Assert.Equal(PlanStatus.Optimal, plan.Status);
    }

    [Fact]
    public void Each_refusal_has_its_reason()
    {
        Demand[] flows =
        [
            Flow(11, 20), Flow(1, 2) with { MaxDelay = 1.5 }, Flow(7, 7) with { MaxDelay = 5 }, Flow(8, 8),
            Flow(7, 9) with { Priority = 2 },
        ];

        Assert.Equal(
            [
                "its min_rate of 11 Mb/s is wider than any path: the widest has room for 10 Mb/s",
                "no path from A to B meets its max_delay of 1.5 ms: the quickest takes 2 ms",
                "its min_rate of 7 Mb/s is wider than any path within its limit on delay or hops",
                null,
                "its min_rate of 7 Mb/s found no room beside the flows that were admitted; "
                    + "on its shortest path, their floors fill A → B",
            ],
            Checked.Plan(Triangle, flows, Ranged).Demands.Select(demand => demand.Reason));
    }

    [Fact]
    public void Two_paths_admit_a_flow_that_is_wider_than_one() =>
        Assert.Equal([16], Rates(Checked.Plan(Triangle, [Flow(15, 20)], Ranged with { MaxPaths = 2 })));

    [Theory]
    [InlineData(PlanMethod.Greedy, 5)]
    [InlineData(PlanMethod.Gap, 13)]
    [InlineData(PlanMethod.BruteForce, 16)]
    [InlineData(PlanMethod.BinarySearch, 16)]
    [InlineData(PlanMethod.Default, 16)]
    public void Pre_emption_frees_the_wide_link_and_the_search_then_fills_both(PlanMethod method, double value) =>
        Assert.Equal(
            value, Checked.Plan(Triangle, [Flow(5, 7), Flow(8, 12)], Ranged with { Method = method }).Value, 0.03);

    [Fact]
    public void Pre_emption_spares_a_better_class() => Assert.Equal(
        [2, 0],
        Rates(Checked.Plan(Triangle, [Flow(2, 2), Flow(10, 10) with { Priority = 2 }], Ranged with
        {
            Method = PlanMethod.Gap,
            MaxHops = 1,
        })));

    [Fact]
    public void Brute_force_refuses_a_size_that_it_cannot_finish() => Assert.Contains(
        "Use the default method",
        Assert.Throws<ArgumentException>(() =>
            Planner.Solve(Triangle, [Flow(1, 1e6)], Ranged with { Method = PlanMethod.BruteForce })).Message);

    [Theory]
    [InlineData(Objective.Balance)]
    [InlineData(Objective.Throughput)]
    [InlineData(Objective.Fair)]
    public void No_time_at_all_still_gives_a_valid_plan_and_threads_change_nothing(Objective objective)
    {
        var (network, plain) = Repository.Europe(scale: 3);
        Demand[] demands = [.. plain.Select(demand => demand with { MinRate = demand.Rate * 0.7, MaxDelay = 14 })];
        var options = Ranged with { Objective = objective };

        Assert.True(Checked.Plan(network, demands, options with { TimeLimit = TimeSpan.Zero }).Table.Paths.Count > 0);
        Assert.Equal(
            Checked.Plan(network, demands, options with { Threads = 1 }).Links,
            Checked.Plan(network, demands, options with { Threads = 3 }).Links);
    }

    [Theory]
    [InlineData(0.5, 1)]
    [InlineData(2, 1)]
    [InlineData(2, 3)]
    public void Many_ranged_flows_fare_better_than_with_pre_emption_alone(double floors, int classes)
    {
        var network = Topologies.Waxman(30, 0.4, 0.4, [100, 400], seed: 5);
        var traffic = RandomGravity.Demands(network, 1, pairs: 400, seed: 5);
        double scale = floors / Checked.Plan(network, traffic).Value;
        Demand[] flows =
        [
            .. traffic.Select((flow, at) =>
                flow with { MinRate = flow.Rate * scale, Rate = 4 * flow.Rate * scale, Priority = 1 + (at % classes) }),
        ];
        (int, int, int, double) Merit(Plan plan)
        {
            int Admitted(int rank) => plan.Demands.Where((own, at) => own.Rate > 0 && at % classes == rank).Count();
            return (Admitted(0), Admitted(1), Admitted(2), plan.Value);
        }

        var paper = Checked.Plan(network, flows, Ranged with { Method = PlanMethod.Gap });

        Assert.True(Merit(Checked.Plan(network, flows, Ranged)).CompareTo(Merit(paper)) > 0);
    }

    [Theory]
    [InlineData("Geant2012", 0.8999944)]
    [InlineData("rf3967", 0.8999835)]
    [InlineData("rf1755", 0.8999789)]
    [InlineData("rf1221", 0.8999569)]
    [InlineData("UsCarrier", 0.898599)]
    [InlineData("Cogentco", 0.898492)]
    [InlineData("rf6461", 0.8999737)]
    [InlineData("rf3257", 0.8999475)]
    [InlineData("rf1239", 0.8999117)]
    public void Single_paths_are_within_one_percent_of_the_split_optimum(string name, double optimum)
    {
        var (network, demands) = PublicData.Load(name);

        Checked.Near(optimum, Checked.Plan(network, demands, new() { MaxPaths = 1 }).Value, 0.01);
    }

    private static Demand Flow(double floor, double ceiling) => new(0, 1, ceiling) { MinRate = floor };

    private static double[] Rates(Plan plan) => [.. plan.Demands.Select(demand => Math.Round(demand.Rate, 6))];
}
