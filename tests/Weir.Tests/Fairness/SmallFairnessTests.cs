namespace Weir.Tests.Fairness;

/// <summary>The paper's example, and cases that can be worked by hand.</summary>
public sealed class SmallFairnessTests
{
    private static readonly Network Square = new NetworkBuilder()
        .AddLink("A", "B", 10).AddLink("A", "C", 10).AddLink("B", "D", 10).AddLink("C", "D", 10).Build();

    private static readonly Demand[] Example =
    [
        Square.Between("A", "D", 10) with { Utility = Utility.Polynomial([0, 0, 0.01]) },
        Square.Between("B", "D", 10) with { Utility = Utility.Polynomial([0, 0.12, 0.01]) },
        Square.Between("C", "D", 10) with { Utility = Utility.Polynomial([0.4, 0.03]) },
    ];

    private static readonly Network Wire = new NetworkBuilder().AddLink("A", "B", 10).Build();
    private static readonly Demand Ten = new(0, 1, 10);

    [Theory]
    [InlineData(PlanMethod.Default)]
    [InlineData(PlanMethod.Lp)]
    [InlineData(PlanMethod.EpsilonOpt)]
    public void The_papers_example_gives_8_4_8(PlanMethod method)
    {
        var plan = Checked.Plan(Square, Example, new() { Objective = Objective.Fair, Method = method, Gap = 1e-4 });

        Assert.Equal([8, 4, 8], Rates(plan, 2));
        Assert.All(plan.Demands, demand => Assert.Equal(0.64, demand.Utility!.Value, 1e-4));
        Assert.Equal([6, 2], plan.Demands[0].Paths.Select(path => Math.Round(path.Rate, 2)));
        Assert.Equal(PlanStatus.Optimal, plan.Status);
    }

    /// <summary>The paper rounds 6.875 and 3.125 to 6.8 and 3.2, and prints 0.84 for (25 + 60) / 100.</summary>
    [Theory]
    [InlineData(PlanMethod.Ummf, new[] { 6.875, 3.125, 10 }, new[] { 0.47, 0.47, 0.7 })]
    [InlineData(PlanMethod.Wmmf, new[] { 5.0, 5, 10 }, new[] { 0.25, 0.85, 0.7 })]
    public void The_papers_example_gives_its_single_path_figures(PlanMethod method, double[] rates, double[] utilities)
    {
        var plan = Checked.Plan(Square, Example, new() { Objective = Objective.Fair, Method = method });

        Assert.Equal(rates, Rates(plan));
        Assert.Equal(utilities, plan.Demands.Select(demand => Math.Round(demand.Utility!.Value, 2)));
        Assert.Equal((PlanStatus.Feasible, 0.64), (plan.Status, Math.Round(plan.Bound, 6)));
    }

    [Fact]
    public void The_papers_other_single_path_gives_7_and_3()
    {
        var other = new Network(Square.Nodes, [Square.Links[3], .. Square.Links.Take(3)]);

        var plan = Checked.Plan(other, Example, new() { Objective = Objective.Fair, Method = PlanMethod.Ummf });

        Assert.Equal([7, 10, 3], Rates(plan));
    }

    [Fact]
    public void Each_demand_names_its_level_and_the_full_links_that_hold_it()
    {
        var line = new NetworkBuilder().AddLink("A", "B", 10).AddLink("B", "C", 4).AddLink("C", "D", 99).Build();

        var plan = Fair(line, new(0, 2, 10), new(1, 2, 10), new(0, 1, 10), new(2, 3, 10));

        Assert.Equal([2, 2, 8, 10], Rates(plan));
        Assert.Equal([0, 0, 1, null], plan.Demands.Select(demand => demand.Level));
        Assert.Equal([[1], [1], [0], []], plan.Demands.Select(demand => demand.Bottlenecks.ToArray()));
        Assert.Equal([(2, 0.2), (1, 0.8)], plan.Levels.Select(level => (level.Count, Math.Round(level.Bound, 9))));
    }

    [Fact]
    public void Shares_rates_and_weights_divide_a_link_differently()
    {
        Demand[] demands = [Ten with { Rate = 30 }, Ten with { Rate = 9, Weight = 3 }, Ten with { Rate = 1 }];
        double[] By(Utility utility) => Rates(Fair(Wire, [.. demands.Select(own => own with { Utility = utility })]));

        Assert.Equal([7.5, 2.25, 0.25], By(Utility.Share));
        Assert.Equal([4.5, 4.5, 1], By(Utility.Rate));
        Assert.Equal([2.25, 6.75, 1], By(Utility.WeightedRate));
    }

    [Fact]
    public void A_class_is_served_before_the_next_but_after_all_floors()
    {
        var plan = Fair(Wire, Ten with { Priority = 3, MinRate = 1 }, Ten with { Priority = 2 }, Ten with { Rate = 6 });

        Assert.Equal([1, 3, 6], Rates(plan));
        Assert.Equal(PlanStatus.Optimal, plan.Status);
    }

    [Fact]
    public void Floors_that_just_fit_are_met()
    {
        var plan = Fair(Wire, Ten with { MinRate = 7 }, Ten with { MinRate = 3 }, Ten);

        Assert.Equal([7, 3, 0], Rates(plan));
        Assert.Equal(PlanStatus.Optimal, plan.Status);
    }

    [Fact]
    public void Floors_that_do_not_fit_say_whose_and_why()
    {
        var second = Ten with { Priority = 2 };

        var plan = Fair(Wire, Ten with { MinRate = 4 }, second with { MinRate = 8 }, second with { MinRate = 4 });

        Assert.Equal([4, 4, 2], Rates(plan));
        Assert.Equal((PlanStatus.Partial, null), (plan.Status, plan.Demands[0].Reason));
        Assert.Equal(
            "it gets 4 of its min_rate of 8 Mb/s: the floors that must cross A → B need 160% of the room",
            plan.Demands[1].Reason);
    }

    [Fact]
    public void As_many_steps_are_reached_as_there_is_room_for()
    {
        Demand Needing(double rate) => new(0, 1, rate) { Utility = Utility.Step() };

        var plan = Fair(Wire, Needing(7), Needing(6), Needing(4));

        Assert.Equal([0, 6, 4], Rates(plan));
        Assert.Equal([0, 1, 1], plan.Demands.Select(demand => demand.Utility));
    }

    [Fact]
    public void A_step_does_not_give_way_to_one_that_fails_elsewhere()
    {
        var line = new NetworkBuilder().AddLink("A", "B", 10).AddLink("B", "C", 10).Build();
        Demand[] steps = [new(0, 1, 9), new(0, 2, 8), new(1, 2, 3), new(1, 2, 3)];

        var plan = Fair(line, [.. steps.Select(demand => demand with { Utility = Utility.Step() })]);

        Assert.Equal([1, 0, 1, 1], plan.Demands.Select(demand => demand.Utility));
    }

    [Fact]
    public void A_vast_real_time_demand_keeps_its_digits() =>
        Assert.Equal([10], Rates(Fair(Wire, Ten with { Rate = 1e10, Utility = Utility.RealTime() })));

    [Fact]
    public void A_demand_that_cannot_cross_a_flat_stretch_leaves_the_room_to_others()
    {
        var flat = Ten with { Utility = Utility.Points([(2, 0.5), (9, 0.5), (10, 1)]) };

        Assert.Equal([2, 8], Rates(Fair(Wire, flat, Ten)));
    }

    [Fact]
    public void Room_that_helps_no_utility_is_still_used() =>
        Assert.Equal([7, 3], Rates(Fair(Wire, Ten with { Utility = Utility.Step(2) }, Ten with { Rate = 3 })));

    [Fact]
    public void A_demand_without_room_is_left_out_of_the_lowest_utility()
    {
        var network =
            new Network(Wire.Nodes, [new Link(0, 1, 10) { Background = 4 }, new Link(1, 0, 5) { Background = 5 }]);

        var plan = Fair(network, Ten, new Demand(1, 0, 1));

        Assert.Equal((0.6, PlanStatus.Partial), (Math.Round(plan.Value, 9), plan.Status));
        Assert.Equal("no path from B to A has room beside the background load", plan.Demands[1].Reason);
    }

    private static Plan Fair(Network network, params Demand[] demands) =>
        Checked.Plan(network, demands, new() { Objective = Objective.Fair });

    private static double[] Rates(Plan plan, int digits = 8) =>
        [.. plan.Demands.Select(demand => Math.Round(demand.Rate, digits))];
}
