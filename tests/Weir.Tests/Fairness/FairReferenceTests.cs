using Weir.Formats;

namespace Weir.Tests.Fairness;

/// <summary>Public networks, against levels that HiGHS 1.12 found over all paths.</summary>
public sealed class FairReferenceTests
{
    private static readonly PlanOptions Fair = new() { Objective = Objective.Fair };

    [Theory]
    [InlineData(PlanMethod.Default, 1e-6, 1e-5)]
    [InlineData(PlanMethod.Default, 1e-3, 2e-3)]
    [InlineData(PlanMethod.Lp, 1e-6, 1e-5)]
    public void Geant_has_the_known_levels(PlanMethod method, double gap, double tolerance)
    {
        (int Count, double Share)[] levels =
        [
            (375, 0.37037), (299, 0.46656), (114, 0.55317), (9, 0.59176), (18, 0.74067), (81, 0.79560), (72, 0.80677),
            (158, 0.83297), (17, 0.83819), (50, 0.98306), (363, 1),
        ];
        var (network, demands) = PublicData.Load("Geant2012", scale: 3);

        var plan = Checked.Plan(network, demands, Fair with { Method = method, Gap = gap });

        var shares = plan.Demands.Where(demand => demand.Offered > 0).Select(demand => demand.Utility!.Value).Order();
        Assert.Equal(
            levels.SelectMany(level => Enumerable.Repeat(level.Share, level.Count)),
            shares,
            (known, share) => Math.Abs(known - share) <= tolerance);
        Assert.Equal(10, Checker.Check(network, demands, plan).LevelsProved);
    }

    [Theory]
    [InlineData(1000, PlanMethod.Default, 0.99285)]
    [InlineData(1000, PlanMethod.Lp, 0.99285)]
    [InlineData(1000, PlanMethod.Ummf, 0.90029)]
    [InlineData(500, PlanMethod.Default, 0.67634)]
    [InlineData(500, PlanMethod.Ummf, 0.15263)]
    public void Abilenes_history_gives_the_known_lowest_utility(double capacity, PlanMethod method, double utility)
    {
        var abilene = NetworkFile.Read(PublicData.File("abilene/links.csv"));
        var network = new Network(abilene.Nodes, abilene.Links.Select(link => link with { Capacity = capacity }));
        var demands = SeriesFile.Read(PublicData.File("abilene/week-2004-03-01.csv.gz"), network).Learn();

        Assert.Equal(utility, Checked.Plan(network, demands, Fair with { Method = method }).Value, 1e-5);
    }

    [Fact]
    public void A_sketch_finds_the_same_levels_as_the_whole_network()
    {
        // Weir sketches from 20,000 demands. Splitting each demand in parts changes no share.
        var (network, demands) = PublicData.Load("rf1755", scale: 3);
        var whole = Checked.Plan(network, demands, Fair with { Gap = 1e-6 });

        var split = Checked.Plan(
            network, [.. Enumerable.Repeat(demands, 4).SelectMany(all => all.Scaled(0.25))], Fair with { Gap = 1e-6 });

        Assert.All(whole.Demands.Zip(split.Demands, (one, other) => one.Utility - other.Utility), difference =>
            Assert.InRange(difference!.Value, -1e-3, 1e-3));
    }

    [Fact]
    public void Kdl_is_filled_at_every_level()
    {
        var network = NetworkFile.Read(PublicData.File("nodelink/Kdl.json"));

        var plan = Checked.Plan(network, Gravity.Demands(network, 1_200_000), Fair with { Gap = 0.01 });

        Assert.Equal(PlanStatus.Optimal, plan.Status);
        FairCases.AssertFilled(network, plan);
    }
}
