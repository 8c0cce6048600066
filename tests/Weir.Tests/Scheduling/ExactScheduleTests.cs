using CsCheck;

namespace Weir.Tests.Scheduling;

public sealed class ExactScheduleTests
{
    [Theory]
    [InlineData(new[] { 1 }, 2, false)]
    [InlineData(new[] { 2 }, 5, false)]
    [InlineData(new[] { 2, 3 }, 5, false)]
    [InlineData(new[] { 3, 4, 5 }, 7, false)]
    [InlineData(new[] { 2 }, 4, true)]
    public void The_result_equals_a_program_over_every_rate_vector(int[] units, int widest, bool oneToOne)
    {
        var (feasible, infeasible, searched) = (0, 0, 0);
        Tiny(units.Min(), widest).ForAll(60, drawn =>
        {
            var (network, transfers) = drawn;
            var exact = new ExactSchedules(network, transfers, units, oneToOne);
            var options =
                new ScheduleOptions { Units = [.. units.Select(unit => (double)unit)], OneToOne = oneToOne, Gap = 0 };
            double? end = exact.End();
            foreach (var method in new[] { ScheduleMethod.Default, ScheduleMethod.Cga })
            {
                var schedule = Checked.Schedule(
                    network, transfers, options with { Method = method, Gap = end is null ? 0.01 : 0 });

                Assert.Equal(end is null ? PlanStatus.Infeasible : PlanStatus.Optimal, schedule.Status);
                Checked.Near(end ?? 0, schedule.Value ?? 0, 1e-7);
                searched += schedule.PriceBound is null ? 0 : 1;
                if (schedule.Conflict is Conflict conflict)
                {
                    Assert.NotNull(exact.End(conflict.Extension!.Value + 1e-9));
                    Assert.Null(exact.End(conflict.ExtensionBound));
                    Checked.Near(conflict.Extension.Value, conflict.ExtensionBound, 0.011);
                    Transfer[] blamed = [.. transfers.Where((_, at) => conflict.Transfers.Contains($"d{at}"))];
                    Assert.Null(new ExactSchedules(network, blamed, units, oneToOne).End());
                }
            }

            (feasible, infeasible) = end is null ? (feasible, infeasible + 1) : (feasible + 1, infeasible);
        });

        Assert.True(feasible > 10 && infeasible > 10 && searched > 0, $"{feasible}, {infeasible}, {searched}");
    }

    [Fact]
    public void No_method_beats_the_optimum_or_bounds_above_it() => Tiny(2, 5).ForAll(30, drawn =>
    {
        double end = new ExactSchedules(drawn.Network, drawn.Transfers, [2], false).End() ?? double.PositiveInfinity;
        foreach (var method in Enum.GetValues<ScheduleMethod>())
        {
            var schedule = Checked.Schedule(drawn.Network, drawn.Transfers, new() { Units = [2], Method = method });

            Assert.InRange(end, schedule.Bound * (1 - 1e-7), (schedule.Value ?? double.PositiveInfinity) * (1 + 1e-7));
        }
    });

    /// <summary>A one-way ring, so that every transfer has a path and they overlap, and perhaps a chord.</summary>
    private static Gen<(Network Network, Transfer[] Transfers)> Tiny(int narrowest, int widest) =>
        from nodes in Gen.Int[3, 4]
        from capacities in Gen.Int[narrowest, widest].Array[nodes, 4]
        from transfers in Transfer(nodes, widest).Array[2, 3]
        let links = capacities.Select((capacity, at) => new Link(at % nodes, (at + 1 + (at / nodes)) % nodes, capacity))
        select (new Network(Enumerable.Range(0, nodes).Select(node => new Node($"n{node}")), links), transfers);

    private static Gen<Transfer> Transfer(int nodes, int widest) =>
        from source in Gen.Int[0, nodes - 1]
        from hops in Gen.Int[1, nodes - 1].Array[1, 2]
        from several in Gen.Int[0, 4]
        from size in RandomCases.Uniform(1, 10)
        from release in Gen.Frequency((2, Gen.Const(0.0)), (1, RandomCases.Uniform(0, 3)))
        from slack in RandomCases.Uniform(1, 7)
        select new Transfer(source, (source + hops.Max()) % nodes, size)
        {
            Release = release,
            Deadline = slack > 6 ? null : release + (slack * size / widest),
            OtherTargets = several == 0 ? [(source + hops.Min()) % nodes] : [],
        };
}
