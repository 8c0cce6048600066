namespace Weir.Tests.Planning;

public sealed class RandomNetworkTests
{
    public static MatrixTheoryData<Objective, double> Goals =>
        new([Objective.Balance, Objective.Throughput], [1e-3, 1e-6]);

    [Theory]
    [MemberData(nameof(Goals))]
    public void The_engine_agrees_with_the_lp(Objective objective, double gap) => RandomCases.Tame.ForAll(200, sample =>
    {
        var (plan, exact) = Both(sample, objective, gap);

        Assert.InRange(exact.Gap, 0, 1e-7);
        Checked.Brackets(plan, exact.Value, 1e-7);
    });

    /// <summary>HiGHS itself loses digits on some of these, so the two proven ranges are compared.</summary>
    [Theory]
    [MemberData(nameof(Goals))]
    public void Wild_scales_are_no_harder(Objective objective, double gap) => RandomCases.Wild.ForAll(200, sample =>
    {
        var (plan, exact) = Both(sample, objective, gap);

        Checked.Near(exact.Value, plan.Value, (1.01 * gap) + (exact.Gap / (1 - exact.Gap)));
    });

    [Fact]
    public void Balance_takes_no_detour_that_buys_nothing() => RandomCases.Tame.ForAll(200, sample =>
    {
        var plan = Checked.Plan(sample.Network, sample.Demands);

        double length = plan.Demands.SelectMany(demand => demand.Paths)
            .Sum(path => path.Rate * path.Links.Sum(link => sample.Network.Links[link].Metric));
        Assert.InRange(length, 0, 1.02 * FlowProgram.LeastLength(sample.Network, plan));
    });

    [Theory]
    [InlineData(Objective.Balance)]
    [InlineData(Objective.Throughput)]
    public void A_start_from_an_unrelated_plan_does_no_harm(Objective objective)
    {
        Plan? earlier = null;
        RandomCases.Tame.ForAll(200, sample =>
        {
            earlier = Checked.Plan(sample.Network, sample.Demands, new() { Objective = objective, Start = earlier });

            Assert.InRange(earlier.Gap, 0, 1e-3);
        });
    }

    private static (Plan Plan, Plan Exact) Both(Case sample, Objective objective, double gap)
    {
        var options = new PlanOptions { Objective = objective, Gap = gap };
        var plan = Checked.Plan(sample.Network, sample.Demands, options);
        var exact = Checked.Plan(sample.Network, sample.Demands, options with { Method = PlanMethod.Lp });

        Assert.InRange(plan.Gap, 0, gap);
        Assert.Equal(exact.Demands.Select(demand => demand.Reason), plan.Demands.Select(demand => demand.Reason));
        return (plan, exact);
    }
}
