using System.Text.Json.Nodes;

namespace Weir.Tests.Cli;

/// <summary><c>plan</c>, <c>check</c> and <c>simulate</c>, as a script or a person meets them.</summary>
public sealed class PlanCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public PlanCommandTests()
    {
        _folder.Write("links.csv", "source,target,capacity\nA,B,10G\nB,C,10G\nA,C,10G\nC,Island,0\n");
        _folder.Write("demands.csv", "source,target,rate\nA,C,12G\n");
    }

    [Fact]
    public void The_summary_leads_with_after_before_and_bound()
    {
        var run = Run("plan links.csv demands.csv --gap 1e-9").AssertSucceeded();

        Assert.StartsWith("Peak utilisation 60.0%, down from 120.0% with shortest paths. No routing can do", run.Out);
        Assert.Contains("Busiest links", run.Out);
        Assert.Contains("Upgrades that would help", run.Out);
        Assert.Empty(run.Error);
    }

    [Theory]
    [InlineData("", "balance", 0.6)]
    [InlineData("--method lp", "balance", 0.6)]
    [InlineData("--objective throughput --threads 1 --seed 5 --time-limit 1m", "throughput", 12_000)]
    public void A_written_plan_has_the_printed_figures_and_passes(string options, string objective, double value)
    {
        var printed = JsonNode.Parse(Run($"plan links.csv demands.csv -o plan.json --json {options}").Out)!.AsObject();

        var written = JsonNode.Parse(File.ReadAllText(_folder["plan.json"]))!.AsObject();
        Assert.Equal(("optimal", objective), ((string?)printed["status"], (string?)printed["objective"]));
        Checked.Near(value, (double)printed["value"]!, 1e-3);
        Assert.True(written.Remove("links") && written.Remove("demands") && JsonNode.DeepEquals(printed, written));
        Assert.StartsWith("The plan passes.", Run("check links.csv demands.csv plan.json").AssertSucceeded().Out);
    }

    [Fact]
    public void A_plan_fails_its_check_against_other_traffic()
    {
        Run("plan links.csv demands.csv -o plan.json.gz").AssertSucceeded();

        var run = Run("check links.csv demands.csv plan.json.gz --scale 2 --json");

        Assert.Equal(1, run.Exit);
        Assert.False((bool)JsonNode.Parse(run.Out)!["passed"]!);
        Assert.Contains("missing traffic", run.Out);
    }

    [Fact]
    public void A_plan_can_start_from_the_file_that_it_replaces()
    {
        Run("plan links.csv --gravity 10G -o plan.json").AssertSucceeded();

        Run("plan links.csv --gravity 12G --start plan.json -o plan.json").AssertSucceeded();

        Run("check links.csv plan.json --gravity 12G").AssertSucceeded();
    }

    [Fact]
    public void A_demand_without_a_path_is_a_warning()
    {
        _folder.Write("demands.csv", "source,target,rate\nA,C,1\nA,Island,2\n");

        var run = Run("plan links.csv demands.csv --json").AssertSucceeded();

        Assert.Equal("partial", (string?)JsonNode.Parse(run.Out)!["status"]);
        Assert.Equal("warning: demand d1 is left out: no path from A to Island.\n", run.Error);
    }

    [Fact]
    public void A_time_limit_that_cuts_the_search_short_is_a_warning() =>
        Assert.Contains(
            "The time limit came", Run("plan links.csv demands.csv --time-limit 1e-9").AssertSucceeded().Error);

    [Fact]
    public void Simulate_reports_its_peak_as_the_value() =>
        Assert.Equal(1.2, (double)JsonNode.Parse(Run("simulate links.csv demands.csv --json").Out)!["value"]!);

    [Theory]
    [InlineData("plan links.csv demands.csv --objective fastest", "balance")]
    [InlineData("plan links.csv demands.csv --gap 5", "--gap")]
    [InlineData("plan links.csv demands.csv -o links.csv", "links.csv")]
    [InlineData("plan links.csv", "--gravity")]
    [InlineData("check links.csv", "PLAN is missing")]
    [InlineData("check links.csv demands.csv demands.csv", "demands.csv")]
    public void Bad_usage_is_refused_in_a_line(string line, string text) => Run(line).AssertRefused(text);

    public void Dispose() => _folder.Dispose();

    private CommandRun Run(string line) => CommandRun.In(_folder, line);
}
