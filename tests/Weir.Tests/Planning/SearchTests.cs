namespace Weir.Tests.Planning;

/// <summary>How a search is started, steered and stopped.</summary>
public abstract class SearchTests(Objective objective)
{
    private static readonly Network Mesh = Topologies.Waxman(40, 0.4, 0.35, [1000, 4000], seed: 3);
    private static readonly IReadOnlyList<Demand> Traffic = RandomGravity.Demands(Mesh, 300_000, seed: 3);

    private readonly PlanOptions _options = new() { Objective = objective };

    [Fact]
    public void The_plan_does_not_depend_on_the_threads()
    {
        var one = Checked.Plan(Mesh, Traffic, _options with { Threads = 1 });
        var four = Checked.Plan(Mesh, Traffic, _options with { Threads = 4 });

        Assert.Equal(one.Links, four.Links);
        Assert.All(Enumerable.Range(0, Traffic.Count), demand => Assert.Equal(one.Routes(demand), four.Routes(demand)));
    }

    [Theory]
    [InlineData(PlanMethod.Default)]
    [InlineData(PlanMethod.Lp)]
    public void No_time_at_all_still_gives_a_valid_plan(PlanMethod method)
    {
        var plan = Checked.Plan(Mesh, Traffic, _options with { Method = method, TimeLimit = TimeSpan.Zero });

        Assert.Equal(PlanStatus.Feasible, plan.Status);
        Assert.True(plan.Value > 0);
    }

    [Fact]
    public void Cancelling_gives_the_best_plan_so_far()
    {
        using var stop = new CancellationTokenSource();
        var progress = new Reports(count => count == 4, stop);

        var plan = Planner.Solve(Mesh, Traffic, _options with { Gap = 0 }, progress, stop.Token);

        Assert.Equal(PlanStatus.Feasible, Checked.Passing(Mesh, Traffic, plan).Status);
        Assert.InRange(plan.Gap, 1e-9, progress.Seen[0].Gap);
        Checked.Near(progress.Seen[^1].Bound, plan.Bound, 1e-12);
    }

    [Fact]
    public void A_start_from_a_finished_plan_begins_within_the_gap()
    {
        Reports cold = new(), warm = new();
        var earlier = Planner.Solve(Mesh, Traffic, _options, cold, CancellationToken.None);

        var plan = Planner.Solve(Mesh, Traffic, _options with { Start = earlier }, warm, CancellationToken.None);

        Assert.Equal(PlanStatus.Optimal, Checked.Passing(Mesh, Traffic, plan).Status);
        Assert.InRange(warm.Seen[0].Gap, 0, 1e-3);
        Assert.InRange(cold.Seen[0].Gap, 0.1, 1);
    }

    [Fact]
    public void A_start_survives_lost_links_and_other_traffic()
    {
        var earlier = Checked.Plan(Mesh, Traffic, _options);
        var cut = new Network(Mesh.Nodes, Mesh.Links.Where((_, position) => position % 17 != 0));
        var later = Traffic.Reverse().Skip(100).Scaled(1.2);

        var plan = Checked.Plan(cut, later, _options with { Start = earlier });

        Checked.Near(Checked.Plan(cut, later, _options).Value, plan.Value, 1e-3);
    }

    [Fact]
    public void Bad_options_and_demands_are_refused()
    {
        Assert.Throws<ArgumentException>(() => Planner.Solve(Mesh, Traffic, _options with { Gap = 1 }));
        Assert.Throws<ArgumentException>(() => Planner.Solve(Mesh, [new Demand(0, 60, 1)], _options));
        Assert.Throws<ArgumentException>(() => Planner.Solve(Mesh, [new Demand(0, 1, double.NaN)], _options));
    }

    public sealed class OfBalance() : SearchTests(Objective.Balance);

    public sealed class OfThroughput() : SearchTests(Objective.Throughput);

    public sealed class OfFairness() : SearchTests(Objective.Fair);

    private sealed class Reports(Func<int, bool>? enough = null, CancellationTokenSource? stop = null)
        : IProgress<PlanProgress>
    {
        public List<PlanProgress> Seen { get; } = [];

        public void Report(PlanProgress value)
        {
            Seen.Add(value);
            if (enough?.Invoke(Seen.Count) == true)
            {
                stop!.Cancel();
            }
        }
    }
}
