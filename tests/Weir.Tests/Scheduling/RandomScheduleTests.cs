using CsCheck;

namespace Weir.Tests.Scheduling;

public sealed class RandomScheduleTests
{
    [Fact]
    public void With_continuous_rates_the_default_equals_column_generation_over_rate_vectors() =>
        Workloads(RandomCases.Tame).ForAll(80, drawn =>
        {
            var (network, transfers) = Reachable(drawn, []);
            var options = new ScheduleOptions { Gap = 1e-6 };

            var own = Checked.Schedule(network, transfers, options);
            var paper = Checked.Schedule(network, transfers, options with { Method = ScheduleMethod.Cga });

            Assert.True(own.Status is PlanStatus.Optimal or PlanStatus.Infeasible, $"{own.Status}");
            Assert.Equal(paper.Status, own.Status);
            Assert.Null(own.PriceBound);
            Checked.Near(paper.Value ?? 0, own.Value ?? 0, 2e-6);
        });

    [Theory]
    [InlineData(new[] { 10.0 }, false)]
    [InlineData(new[] { 25.0, 40 }, false)]
    [InlineData(new[] { 0.001 }, false)]
    [InlineData(new double[0], true)]
    public void Awkward_networks_are_settled_within_the_gap(double[] units, bool oneToOne) =>
        Workloads(RandomCases.Tame).ForAll(60, drawn =>
        {
            var (network, transfers) = Reachable(drawn, units);

            var schedule = Checked.Schedule(network, transfers, new() { Units = units, OneToOne = oneToOne });

            Assert.True(schedule.Status is PlanStatus.Optimal or PlanStatus.Infeasible, $"{schedule.Status}");
        });

    [Theory]
    [InlineData(new double[0])]
    [InlineData(new[] { 100.0 })]
    public void Sizes_and_capacities_of_any_magnitude_give_a_true_result(double[] units) =>
        Workloads(RandomCases.Wild).ForAll(60, drawn =>
        {
            var (network, transfers) = Reachable(drawn, units);
            Transfer[] unhurried = [.. transfers.Select(transfer => transfer with { Deadline = null })];
            var options = new ScheduleOptions { Units = units, TimeLimit = TimeSpan.FromSeconds(2) };

            Checked.Schedule(network, transfers, options);

            Assert.NotNull(Checked.Schedule(network, unhurried, options).Value);
        });

    [Fact]
    public void Hundreds_of_transfers_in_whole_units_take_few_phases_and_the_same_ones_each_time()
    {
        var network = Topologies.BarabasiAlbert(30, 2, [10], seed: 3);
        var random = new Random(1);
        Transfer From(int source) =>
            new(source, (source + random.Next(1, 30)) % 30, random.Next(1, 100)) { Deadline = random.Next(30, 300) };
        Transfer[] transfers = [.. Enumerable.Range(0, 400).Select(_ => From(random.Next(30)))];
        var options = new ScheduleOptions { Units = [2], Gap = 0.05 };

        var (first, second) =
            (Checked.Schedule(network, transfers, options), Checked.Schedule(network, transfers, options));

        Assert.Equal(PlanStatus.Optimal, first.Status);
        Assert.InRange(first.Phases.Count, 1, transfers.Length / 2);
        Assert.Equal(first.Phases.Select(phase => phase.End), second.Phases.Select(phase => phase.End));
    }

    private static (Network, Transfer[]) Reachable((Network Network, Transfer[] Transfers) drawn, double[] units) =>
        (drawn.Network, [.. drawn.Transfers.Where(
            own => Scheduler.FirstStranded(drawn.Network, [own], units) is null)]);

    /// <summary>Deadlines are some times what a transfer would take on the widest link out of its source.</summary>
    private static Gen<(Network Network, Transfer[] Transfers)> Workloads(Gen<Case> cases) =>
        from drawn in cases
        from draws in Gen.Select(RandomCases.Uniform(0, 1), RandomCases.Uniform(0, 1)).Array[12]
        let demands = drawn.Demands.Where(demand => demand.Source != demand.Target && demand.Rate > 0)
        select (drawn.Network, demands.Zip(draws, (demand, draw) => Timed(drawn.Network, demand, draw)).ToArray());

    private static Transfer Timed(Network network, Demand demand, (double Early, double Late) draw)
    {
        double time = demand.Rate / network.Links.Where(link => link.Source == demand.Source)
            .Select(link => link.Capacity).Append(1e-3).Max();
        double release = draw.Early < 0.6 ? 0 : 10 * draw.Early * time;
        return new Transfer(demand.Source, demand.Target, demand.Rate)
        {
            Release = release,
            Deadline = draw.Late > 0.8 ? null : release + (time * Math.Pow(10, 0.5 + (2 * draw.Late))),
        };
    }
}
