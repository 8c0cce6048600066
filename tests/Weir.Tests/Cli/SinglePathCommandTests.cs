namespace Weir.Tests.Cli;

public sealed class SinglePathCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public SinglePathCommandTests()
    {
        _folder.Write("links.csv", "source,target,capacity,delay\nA,B,10,9\nA,C,6,1\nC,B,6,1\n");
        _folder.Write("flows.csv", "name,source,target,rate,min_rate\ntv,A,B,12,8\nweb,A,B,7,5\nbig,A,B,30,20\n");
    }

    [Theory]
    [InlineData("--objective throughput --single-path")]
    [InlineData("--objective throughput --max-paths 1 --method exact")]
    [InlineData("--method brute-force")]
    [InlineData("--method hybrid --alpha 2")]
    public void A_refused_flow_is_named_and_the_rest_are_planned(string options)
    {
        var run = Run($"plan links.csv flows.csv {options} -o plan.json").AssertSucceeded();

        Assert.Contains("2 of 3 flows are admitted", run.Out);
        Assert.Contains("demand big (A → B) is refused: its min_rate of 20 Mb/s is wider than any path", run.Error);
        Run("check links.csv flows.csv plan.json --single-path").AssertSucceeded();
    }

    [Theory]
    [InlineData("--single-path", "has 2 paths, and may have 1")]
    [InlineData("--max-hops 1", "a path beyond its limits: 2 hops")]
    public void Check_holds_a_plan_to_stricter_limits(string options, string fault)
    {
        Run("plan links.csv flows.csv -o plan.json").AssertSucceeded();

        Assert.Contains(fault, Run($"check links.csv flows.csv plan.json {options}").Out);
    }

    [Theory]
    [InlineData(",max_delay\nA,B,12,8,5\nA,B,7,5,\nA,B,30,20,\n", "a path beyond its limits")]
    [InlineData("\nA,B,12,11\nA,B,7,5\nA,B,30,20\n", "must be refused or get its floor of 11")]
    public void Check_holds_a_plan_to_the_flows_own_terms(string flows, string fault)
    {
        Run("plan links.csv flows.csv --objective throughput --single-path -o plan.json").AssertSucceeded();
        _folder.Write("flows.csv", "source,target,rate,min_rate" + flows);

        Assert.Contains(fault, Run("check links.csv flows.csv plan.json").Out);
    }

    [Fact]
    public void A_bound_from_a_search_is_told_apart_from_what_the_prices_prove()
    {
        _folder.Write("flows.csv", "source,target,rate\nA,B,6\nA,B,6\n");
        Assert.Contains("\"optimal\"", Run("plan links.csv flows.csv --single-path -o plan.json --json").Out);

        Assert.Contains("rests on a search", Run("check links.csv flows.csv plan.json").AssertSucceeded().Out);
        _folder.Write("plan.json", File.ReadAllText(_folder["plan.json"]).Replace("priceBound", "other"));
        Assert.Contains("The bound is false", Run("check links.csv flows.csv plan.json").Out);
    }

    [Theory]
    [InlineData("--single-path --max-paths 2", "only one of them")]
    [InlineData("--max-paths 0", "--max-paths takes")]
    [InlineData("--single-path --method lp", "cannot limit the number of paths")]
    [InlineData("--objective throughput --single-path --alpha 3", "--alpha is only for")]
    [InlineData("--objective balance --method gap", "only for throughput on single paths")]
    public void Bad_usage_is_refused_in_a_line(string options, string text) =>
        Run($"plan links.csv flows.csv {options}").AssertRefused(text);

    public void Dispose() => _folder.Dispose();

    private CommandRun Run(string line) => CommandRun.In(_folder, line);
}
