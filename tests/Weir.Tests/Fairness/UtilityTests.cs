using CsCheck;
using Weir.Formats;

namespace Weir.Tests.Fairness;

public sealed class UtilityTests
{
    [Theory]
    [InlineData("share", 5, 0.25)]
    [InlineData("Rate", 5, 5)]
    [InlineData("weighted rate", 5, 2.5)]
    [InlineData("elastic", 20 / 9.0, 0.30103)]
    [InlineData("elastic(10)", 15, 1)]
    [InlineData("real-time", 18, 0.50337)]
    [InlineData("step(0.004G)", 4, 1)]
    [InlineData("step(4 Mbps)", 3.999, 0)]
    [InlineData("points(0:0 5:0.3 10:1)", 7.5, 0.65)]
    [InlineData("POINTS ( 5 M : 30%, 10M:1 )", 2.5, 0.15)]
    [InlineData("points(0:0,5:0.3,10:1)", 15, 1)]
    [InlineData("points(0:0; 5:0,3; 5:0,6)", 5, 0.6)]
    [InlineData("poly(0 0.12 0.01)", 4, 0.64)]
    [InlineData("poly(0.4,0.03)", 8, 0.64)]
    [InlineData("poly(0,4 3e-2)", 8, 0.64)]
    public void A_form_has_its_value_and_reads_back_from_its_spelling(string text, double rate, double value)
    {
        var utility = UtilityText.Parse(text);

        Assert.Equal(value, (new Demand(0, 1, 20) { Weight = 2, Utility = utility }).UtilityAt(rate), 1e-5);
        Assert.Equal(utility, UtilityText.Parse(utility.ToString()));
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0.25, 3)]
    [InlineData(0.5, 4)]
    [InlineData(0.75, 7)]
    [InlineData(1, 10)]
    public void Coverage_needs_the_quantile_between_sorted_samples(double utility, double rate) =>
        Assert.Equal(rate, (new Demand(0, 1, 20) { Utility = Utility.Coverage([10, 2, 4]) }).RateFor(utility));

    /// <summary>The solver and the checker both rely on this.</summary>
    [Fact]
    public void The_rate_for_a_utility_is_the_least_that_has_it() =>
        Gen.Select(RandomCases.Tame.Rough(), RandomCases.Uniform(0.001, 1.2)).ForAll(200, sample =>
            Assert.All(sample.Item1.Demands, demand =>
            {
                double aim = Math.Min(sample.Item2, demand.UtilityAt(demand.Rate)), rate = demand.RateFor(sample.Item2);

                Assert.InRange(rate, 0, demand.Rate);
                Assert.True(demand.UtilityAt(rate) >= aim * (1 - 1e-12));
                Assert.True(rate == 0 || demand.UtilityAt(rate * (1 - 1e-7)) < aim);
            }));

    [Fact]
    public void A_polynomial_may_fall_only_beyond_the_offer()
    {
        var wire = new NetworkBuilder().AddLink("A", "B", 10).Build();
        var dipping = new Demand(0, 1, 1) { Utility = Utility.Polynomial([0, 6, -4.5, 1]) };

        Assert.Equal(2.5, Checked.Plan(wire, [dipping], new() { Objective = Objective.Fair }).Value);
        var error = Assert.Throws<ArgumentException>(() => Planner.Solve(wire, [dipping with { Rate = 9 }]));
        Assert.Contains("falls between the rates 1 and 2", error.Message);
    }
}
