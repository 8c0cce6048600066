using CsCheck;

namespace Weir.Tests.Scheduling;

public sealed class SmallScheduleTests
{
    private static readonly ScheduleOptions Whole = new() { Units = [1] };

    [Theory]
    [InlineData(ScheduleMethod.Default)]
    [InlineData(ScheduleMethod.Cga)]
    [InlineData(ScheduleMethod.MfaCga)]
    [InlineData(ScheduleMethod.RelaxedTsaCga)]
    [InlineData(ScheduleMethod.MfaRelaxedTsaCga)]
    public void The_triangle_ends_at_3_in_whole_units_and_at_2_5_without(ScheduleMethod method)
    {
        var whole = Triangle.Solve(Whole with { Method = method });
        var continuous = Triangle.Solve(new ScheduleOptions { Method = method });

        Assert.Equal((PlanStatus.Optimal, PlanStatus.Optimal), (whole.Status, continuous.Status));
        Assert.Equal(3, whole.Value!.Value, 1e-9);
        Assert.Equal(2.5, continuous.Value!.Value, 1e-9);
        Assert.Equal(["A", "B", "C"], whole.Phases.Select(phase => Assert.Single(phase.Transfers).Name));
    }

    [Fact]
    public void Slices_of_1_allow_no_schedule_of_the_triangle_and_slices_of_a_half_end_at_3()
    {
        var coarse = Triangle.Solve(Whole with { Method = ScheduleMethod.Tsa, SliceLength = 1 });
        var fine = Triangle.Solve(Whole with { Method = ScheduleMethod.Tsa, SliceLength = 0.5 });

        Assert.Equal((PlanStatus.Unknown, null), (coarse.Status, coarse.Value));
        Assert.Equal(3, fine.Value!.Value, 1e-9);
    }

    [Theory]
    [InlineData(1, 3)]
    [InlineData(2, 2.5)]
    public void With_continuous_rates_slices_cost_only_the_rest_of_the_last_one(int factor, double end) =>
        Assert.Equal(
            end, Triangle.Solve(new() { Method = ScheduleMethod.Tsa, SliceFactor = factor }).Value!.Value, 1e-9);

    [Fact]
    public void One_slice_gives_the_time_of_the_busiest_link_and_no_schedule()
    {
        var schedule = Triangle.Solve(Whole with { Method = ScheduleMethod.RelaxedTsa });

        Assert.Equal(1.5 + 1, schedule.Bound, 1e-9);
        Assert.Empty(schedule.Phases);
    }

    [Fact]
    public void A_transfer_pauses_to_let_a_more_urgent_one_by()
    {
        // As in the paper's Figure 2: A, B and C share one link, and D shares another with B.
        var network = new Network([new("a"), new("b"), new("c")], [new Link(0, 1, 1), new Link(1, 2, 1)]);
        Transfer[] transfers =
        [
            new(0, 1, 1) { Deadline = 1 }, new(0, 2, 1) { Deadline = 2 }, new(0, 1, 1) { Deadline = 3 },
            new(1, 2, 2) { Name = "D", Deadline = 3 },
        ];

        var schedule = Checked.Schedule(network, transfers, Whole);

        Assert.Equal([true, false, true], schedule.Phases.Select(phase => phase.Transfers.Any(own => own.Name == "D")));
    }

    [Fact]
    public void Earliest_deadline_first_is_optimal_on_one_bottleneck()
    {
        var network = new NetworkBuilder().AddCircuit("a", "m", 100).AddCircuit("b", "m", 100).AddCircuit("m", "z", 10)
            .Build();
        Transfer To(string source, double size, double deadline) =>
            new(network.IndexOf(source), network.IndexOf("z"), size) { Deadline = deadline };

        var schedule = Checked.Schedule(
            network, [To("a", 50, 9), To("b", 30, 3), To("a", 10, 4)],
            new() { Method = ScheduleMethod.EarliestDeadline });

        Assert.Equal(PlanStatus.Optimal, schedule.Status);
        Assert.Equal([9, 3, 4], schedule.Transfers.Select(transfer => transfer.End));
    }

    [Theory]
    [InlineData(false, 2)]
    [InlineData(true, 3)]
    public void A_transfer_uses_all_its_targets_at_once_unless_nodes_pair_off(bool oneToOne, double end)
    {
        var network = new NetworkBuilder().AddCircuit("s", "x", 10).AddCircuit("s", "y", 20).Build();
        Transfer[] transfers = [new(0, 1, 60) { OtherTargets = [2] }];

        Assert.Equal(end, Checked.Schedule(network, transfers, new() { OneToOne = oneToOne }).Value!.Value, 1e-9);
    }

    [Fact]
    public void Units_of_two_sizes_fill_a_link_that_neither_fills_alone()
    {
        var network = new NetworkBuilder().AddCircuit("a", "b", 7).Build();
        double End(params double[] units) =>
            Checked.Schedule(network, [new(0, 1, 84)], new() { Units = units }).Value!.Value;

        Assert.Equal([84 / 6.0, 84 / 4.0, 84 / 7.0], [End(3), End(4), End(3, 4)]);
    }

    [Fact]
    public void A_conflict_names_only_those_involved_and_the_least_extension()
    {
        // A and B need 2 s of the link from 2 to 3.
        var schedule = Checked.Schedule(Triangle.Network, Triangle.Transfers(second: 1.75, third: 100));

        Assert.Equal(PlanStatus.Infeasible, schedule.Status);
        Assert.Equal(["A", "B"], schedule.Conflict!.Transfers);
        Assert.Equal(1, schedule.Conflict.Links[0]);
        Assert.Equal((0.25, 0.249), (schedule.Conflict.Extension, schedule.Conflict.ExtensionBound));
    }

    [Fact]
    public void Deadlines_that_only_whole_units_make_impossible_are_proven_so_by_search()
    {
        var schedule = Checked.Schedule(Triangle.Network, Triangle.Transfers(third: 2.7), Whole);

        Assert.Equal((PlanStatus.Infeasible, 0.3), (schedule.Status, schedule.Conflict!.Extension));
        Assert.Equal(["A", "B", "C"], schedule.Conflict.Transfers);
        Assert.Equal([0, 1, 2], schedule.Conflict.Links);
    }

    [Fact]
    public void Running_out_of_time_is_never_infeasible() => Assert.All(Enum.GetValues<ScheduleMethod>(), method =>
    {
        var options = Whole with { Method = method, TimeLimit = TimeSpan.Zero };

        Assert.Equal(
            PlanStatus.Unknown, Checked.Schedule(Triangle.Network, Triangle.Transfers(third: 2), options).Status);
    });

    [Fact]
    public void Nothing_to_send_takes_no_time()
    {
        var schedule = Checked.Schedule(Triangle.Network, []);

        Assert.Equal((PlanStatus.Optimal, 0), (schedule.Status, schedule.Value));
    }

    [Fact]
    public void Rounding_to_units_agrees_with_listing_every_sum() =>
        Gen.Int[1, 40].Array[1, 4].ForAll(200, tenths =>
        {
            var units = new UnitSizes([.. tenths.Select(size => size / 10.0)]);
            var sums = ExactSchedules.Sums(tenths, 400);
            for (int amount = 0; amount < 300; amount++)
            {
                Assert.Equal(sums.First(sum => sum >= amount) / 10.0, units.RoundUp(amount / 10.0), 1e-9);
                Assert.Equal(sums.Last(sum => sum <= amount) / 10.0, units.RoundDown((amount + 0.5) / 10), 1e-9);
            }
        });
}
