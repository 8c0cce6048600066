using Weir.Formats;

namespace Weir.Tests.Checking;

/// <summary>A plan written by hand passes, and each way of spoiling it is found.</summary>
public sealed class CheckerTests : IDisposable
{
    // Two routes from A to C share 12 Mb/s. Pricing the cut around A proves a peak of 12 / 20.
    private const string Balance = """
        { "format": 1, "objective": "balance", "status": "optimal", "targetGap": 0.001,
          "value": 0.6, "bound": 0.6, "gap": 0, "solveSeconds": 0,
          "links": [ { "source": "A", "target": "B", "capacity": 10, "load": 6, "price": 0.05 },
                     { "source": "B", "target": "C", "capacity": 20, "load": 6.0, "price": 0 },
                     { "source": "A", "target": "C", "capacity": 10, "load": 6.00, "price": 0.050 },
                     { "source": "B", "target": "A", "capacity": 5, "load": 0, "price": 0.0 } ],
          "demands": [ { "name": "d0", "source": "A", "target": "C", "offered": 12, "rate": 12,
                         "paths": [ { "links": [0, 1], "rate": 6 }, { "links": [2], "rate": 6.0 } ] } ] }
        """;

    private static readonly string Throughput = Balance.Replace("balance", "throughput").Replace("0.6", "12")
        .Replace("0.050", "0").Replace("0.05", "0");

    private static readonly Network Triangle = new NetworkBuilder()
        .AddLink("A", "B", 10).AddLink("B", "C", 20).AddLink("A", "C", 10).AddLink("B", "A", 5).Build();

    private readonly TempFolder _folder = new();

    [Fact]
    public void Sound_plans_pass_with_their_figures_recomputed()
    {
        Assert.Equal((true, 0.6, 0.6), Figures(Check(Balance)));
        Assert.Equal((true, 12, 12), Figures(Check(Throughput)));

        static (bool, double, double) Figures(CheckResult result) =>
            (result.Passed, result.Value!.Value, Math.Round(result.Bound!.Value, 12));
    }

    [Theory]
    [InlineData("[0, 1]", "[1, 0]", "is broken: link 1 does not start at A")]
    [InlineData("[0, 1]", "[0]", "is broken: it ends at B")]
    [InlineData("[0, 1]", "[0, 3, 2]", "loops back to A")]
    [InlineData("[2]", "[4]", "link 4, which does not exist")]
    [InlineData("\"rate\": 6.0", "\"rate\": -6", "has the rate -6")]
    [InlineData("\"rate\": 6.0", "\"rate\": 5", "states the rate 12, but its paths carry 11")]
    [InlineData("[2]", "[0, 1]", "Link 0 (A → B) is overloaded")]
    [InlineData("\"load\": 6.00", "\"load\": 5", "states the load 5, but carries 6")]
    [InlineData("\"value\": 0.6", "\"value\": 0.7", "its paths give 0.6")]
    [InlineData("\"price\": 0.050", "\"price\": 0.01", "The bound is false")]
    [InlineData("\"price\": 0.0 ", "\"price\": -1 ", "proves nothing")]
    [InlineData("\"bound\": 0.6", "\"bound\": 0.5", "states the gap 0")]
    [InlineData("\"bound\": 0.6, \"gap\": 0", "\"bound\": 0.3, \"gap\": 0.5", "says that it is optimal")]
    [InlineData("optimal", "infeasible", "says that it is infeasible")]
    [InlineData("optimal", "partial", "says that it is partial")]
    [InlineData("\"capacity\": 20", "\"capacity\": 40", "but 20 in the network")]
    [InlineData("\"offered\": 12", "\"offered\": 11", "but 12 in the input")]
    [InlineData("\"target\": \"B\"", "\"target\": \"Z\"", "is A → B in the network")]
    [InlineData("\"name\": \"d0\"", "\"reason\": \"tired\"", "is marked as left out")]
    public void A_spoilt_balance_plan_fails(string good, string bad, string fault) =>
        AssertFails(Check(Balance.Replace(good, bad)), fault);

    [Theory]
    [InlineData("admitted", "1", "2")]
    [InlineData("refused", "0", "1")]
    [InlineData("mostEntries", "2", "1")]
    [InlineData("overflow", "0", "1")]
    [InlineData("shortNodes", "[]", "[\"B\"]")]
    [InlineData("overrideCount", "0", "3")]
    [InlineData("moved", "0", "1")]
    public void A_total_must_be_that_of_the_lists(string field, string right, string wrong)
    {
        string Stating(string total) => Throughput.Replace("\"gap\": 0,", $$"""
            "gap": 0, "{{field}}": {{total}}, "nodes": [ { "name": "A", "tableSize": 2, "entries": 2 } ],
            """);

        Assert.Empty(Check(Stating(right)).Faults);
        Assert.Contains($"\"{field}\"", Assert.Single(Check(Stating(wrong)).Faults));
    }

    [Fact]
    public void Missing_traffic_is_found_even_when_the_sums_agree() =>
        AssertFails(Check(Balance.Replace("\"offered\": 12", "\"offered\": 13"), rate: 13), "is missing traffic");

    [Fact]
    public void More_than_was_offered_is_found() =>
        AssertFails(Check(Throughput.Replace("\"offered\": 12", "\"offered\": 9"), rate: 9), "more than the 9");

    [Fact]
    public void A_throughput_plan_must_fit() =>
        AssertFails(Check(Throughput.Replace("[2]", "[0, 1]")), "it carries 12, and its capacity is 10");

    [Fact]
    public void A_throughput_bound_must_cover_the_traffic_that_was_refused() =>
        AssertFails(Check(Throughput.Replace("\"offered\": 12", "\"offered\": 15"), rate: 15), "prove only 15");

    [Fact]
    public void Half_duplex_and_background_load_count()
    {
        var links = Triangle.Links.Select((link, position) => position == 2 ? link with { Background = 5 } : link);

        AssertFails(Check(Throughput, network: new(Triangle.Nodes, links)), "Link 2 (A → C) is overloaded");
        AssertFails(Check(Throughput, network: new(Triangle.Nodes, Triangle.Links, true)), "its capacity is 5");
    }

    public void Dispose() => _folder.Dispose();

    private static void AssertFails(CheckResult result, string fault)
    {
        Assert.False(result.Passed);
        Assert.Contains(fault, string.Join('\n', result.Faults));
    }

    private CheckResult Check(string plan, double rate = 12, Network? network = null) =>
        Checker.Check(network ?? Triangle, [new Demand(0, 2, rate)], PlanFile.Read(_folder.Write("plan.json", plan)));
}
