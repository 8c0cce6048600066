using CsCheck;

namespace Weir.Tests.Fairness;

public sealed class RandomFairnessTests
{
    private static readonly PlanOptions Fine = new() { Objective = Objective.Fair, Gap = 1e-6 };

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Every_utility_is_that_of_the_definition(bool curved)
    {
        var small = RandomCases.Tame.Where(sample => sample.Network.Nodes.Count <= 7);
        (curved ? small.Smooth() : small).ForAll(30, sample =>
        {
            var plan = Checked.Plan(sample.Network, sample.Demands, Fine);

            double[] exact =
                ExactFairness.Utilities(sample.Network, sample.Demands, at => plan.Demands[at].Reason is null);
            AssertUtilities(exact, plan, 1e-4);
            AssertUtilities(
                exact, Checked.Plan(sample.Network, sample.Demands, Fine with { Method = PlanMethod.Lp }), 1e-4);
        });
    }

    [Fact]
    public void Small_networks_agree_with_the_level_by_level_lp() =>
        RandomCases.Tame.Smooth().ForAll(150, AgreesWithLp);

    [Fact]
    public void Larger_networks_agree_with_the_level_by_level_lp() => FairCases.Medium.ForAll(6, AgreesWithLp);

    [Fact]
    public void Larger_networks_with_curves_and_classes_agree_too() =>
        FairCases.Medium.Smooth().ForAll(3, AgreesWithLp);

    [Fact]
    public void With_steps_and_floors_every_level_is_proved_and_filled() =>
        RandomCases.Tame.Rough().ForAll(300, sample => AssertProvedAndFilled(sample, Fine));

    [Fact]
    public void With_wild_scales_the_lowest_level_is_proved() => RandomCases.Wild.ForAll(200, sample =>
    {
        var plan = Checked.Plan(sample.Network, sample.Demands, Fine);

        Assert.InRange(plan.Gap, 0, 1e-6);
        FairCases.AssertFilled(sample.Network, plan);
    });

    [Fact]
    public void Larger_networks_with_steps_and_floors_are_filled() => FairCases.Medium.Rough().ForAll(8, sample =>
        FairCases.AssertFilled(sample.Network, Checked.Plan(sample.Network, sample.Demands, Fine with { Gap = 1e-3 })));

    [Theory]
    [InlineData(PlanMethod.Lp)]
    [InlineData(PlanMethod.EpsilonOpt)]
    [InlineData(PlanMethod.Ummf)]
    [InlineData(PlanMethod.Wmmf)]
    public void The_papers_methods_give_valid_plans_under_any_terms(PlanMethod method) =>
        RandomCases.Tame.Rough().ForAll(40, sample =>
            Checked.Plan(sample.Network, sample.Demands, Fine with { Method = method, Gap = 1e-3 }));

    [Fact]
    public void The_epsilon_method_is_within_epsilon_at_the_lowest_level() => RandomCases.Tame.ForAll(40, sample =>
    {
        var plan =
            Checked.Plan(sample.Network, sample.Demands, Fine with { Method = PlanMethod.EpsilonOpt, Gap = 0.01 });

        Checked.Near(Checked.Plan(sample.Network, sample.Demands, Fine).Value, plan.Value, 0.01);
    });

    private static void AgreesWithLp(Case sample)
    {
        var exact = Checked.Plan(sample.Network, sample.Demands, Fine with { Method = PlanMethod.Lp });

        AssertUtilities(
            [.. exact.Demands.Select(demand => demand.Utility!.Value)], AssertProvedAndFilled(sample, Fine), 1e-4);
    }

    private static Plan AssertProvedAndFilled(Case sample, PlanOptions options)
    {
        var plan = Checked.Plan(sample.Network, sample.Demands, options);

        Assert.InRange(plan.Gap, 0, options.Gap);
        Assert.Equal(plan.Levels.Count, Checker.Check(sample.Network, sample.Demands, plan).LevelsProved);
        FairCases.AssertFilled(sample.Network, plan);
        return plan;
    }

    private static void AssertUtilities(double[] exact, Plan plan, double tolerance) =>
        Assert.All(exact.Zip(plan.Demands), pair => Assert.Equal(pair.First, pair.Second.Utility!.Value, tolerance));
}
