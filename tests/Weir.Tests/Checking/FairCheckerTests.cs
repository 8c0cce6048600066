using Weir.Formats;

namespace Weir.Tests.Checking;

/// <summary>A fair plan written by hand passes, and each way of spoiling it is found.</summary>
public sealed class FairCheckerTests : IDisposable
{
    // B → C stops the long demand at 4 of 10, and A → B then stops the short one at 6.
    private const string Text = """
        { "format": 1, "objective": "fair", "status": "optimal", "targetGap": 0.001,
          "value": 0.40, "bound": 0.40, "gap": 0, "solveSeconds": 0,
          "links": [ { "source": "A", "target": "B", "capacity": 10, "load": 10, "price": 0 },
                     { "source": "B", "target": "C", "capacity": 4, "load": 4, "price": 1.0 },
                     { "source": "C", "target": "A", "capacity": 4, "load": 0, "price": 0 } ],
          "levels": [ { "priority": 1, "count": 1, "value": 0.4, "bound": 0.4, "prices": [{"link": 1, "price": 1}] },
                      { "priority": 1, "count": 1, "value": 0.6, "bound": 0.6, "prices": [{"link": 0, "price": 1}] } ],
          "demands": [ { "source": "A", "target": "C", "offered": 10, "rate": 4, "utility": 0.4, "level": 0,
                         "bottlenecks": [1], "paths": [ { "links": [0, 1], "rate": 4 } ] },
                       { "source": "A", "target": "B", "offered": 10, "rate": 6, "utility": 0.6, "level": 1,
                         "bottlenecks": [0], "paths": [ { "links": [0], "rate": 6 } ] } ] }
        """;

    private static readonly Network Ring =
        new NetworkBuilder().AddLink("A", "B", 10).AddLink("B", "C", 4).AddLink("C", "A", 4).Build();

    private readonly TempFolder _folder = new();

    [Fact]
    public void A_sound_plan_has_every_level_proved()
    {
        var result = Check(Text);

        Assert.Equal((true, 2, 0.4), (result.Passed, result.LevelsProved, result.Value));
        Assert.Equal(0.4, result.Bound!.Value, 1e-9);
    }

    [Fact]
    public void A_level_with_a_true_but_loose_bound_passes_unproved()
    {
        var result = Check(Text.Replace("\"bound\": 0.6", "\"bound\": 0.7"));

        Assert.Equal((true, 1, 1), (result.Passed, result.LevelsProved, result.DemandsUnproved));
    }

    [Fact]
    public void A_demand_below_its_offer_in_no_level_is_unproved()
    {
        string text = Text.Replace(", \"level\": 1", "").Replace("\"count\": 1, \"value\": 0.6", "\"value\": 0");

        Assert.Equal((0, 1), (Check(Text).DemandsUnproved, Check(text).DemandsUnproved));
    }

    [Theory]
    [InlineData("\"price\": 1.0", "\"price\": 0", "The bound is false")]
    [InlineData("\"bound\": 0.6", "\"bound\": 0.5", "The bound of level 1 is false")]
    [InlineData("\"bound\": 0.4,", "\"bound\": 0.8,", "Level 1 has a lower bound than the one before")]
    [InlineData("{\"link\": 0,", "{\"link\": 2,", "The bound of level 1 is false")]
    [InlineData("{\"link\": 0,", "{\"link\": 3,", "prices a link that does not exist")]
    [InlineData("\"level\": 1", "\"level\": 0", "is in level 0, whose prices do not hold it back")]
    [InlineData("\"level\": 1", "\"level\": 5", "are missing, or not in the order")]
    [InlineData("\"value\": 0.6", "\"value\": 0.9", "Level 1 misstates its count or its value")]
    [InlineData("\"utility\": 0.6", "\"utility\": 0.9", "states the utility 0.9, but its rate gives 0.6")]
    [InlineData("\"utility\": 0.6,", "", "have no utilities")]
    [InlineData("\"bottlenecks\": [0]", "\"bottlenecks\": [2]", "link 2, which is not full")]
    [InlineData("\"rate\": 6", "\"rate\": 7", "Link 0 (A → B) is overloaded")]
    public void A_spoilt_plan_fails(string good, string bad, string fault) =>
        Assert.Contains(fault, string.Join('\n', Check(Text.Replace(good, bad)).Faults));

    [Fact]
    public void A_floor_that_is_missed_needs_a_reason() =>
        Assert.Contains("below its floor of 7", string.Join('\n', Check(Text, floor: 7).Faults));

    public void Dispose() => _folder.Dispose();

    private CheckResult Check(string plan, double floor = 0) => Checker.Check(
        Ring, [new(0, 2, 10), new(0, 1, 10) { MinRate = floor }], PlanFile.Read(_folder.Write("plan.json", plan)));
}
