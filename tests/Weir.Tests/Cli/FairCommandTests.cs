using System.Text.Json.Nodes;

namespace Weir.Tests.Cli;

public sealed class FairCommandTests : IDisposable
{
    // A → C has had 2, 4 and 10, and B → C 1, 5 and 9. At the median they fill the link of 9 that they share.
    private const string History =
        "time,source,target,rate\n@1,A,C,2\n@1,B,C,9\n@3,A,C,10\n@2,A,C,4\n@2,B,C,1\n@3,B,C,5\n";

    private readonly TempFolder _folder = new();

    public FairCommandTests()
    {
        _folder.Write("links.csv", "source,target,capacity\nA,B,100\nB,C,9\n");
        _folder.Write("demands.csv", "source,target,rate\nA,C,12\nB,C,6\n");
        WriteHistory("1", "2", "3");
    }

    [Fact]
    public void The_summary_and_the_check_name_the_levels()
    {
        var plan = Run("plan links.csv demands.csv --objective fair -o plan.json").AssertSucceeded();

        Assert.StartsWith("Lowest utility 0.5000, against 0.5000 on single shortest paths. No routing", plan.Out);
        Assert.Matches(@"B → C +2 +0\.5000", plan.Out);
        Assert.Contains("Proved 1 of 1 level ", Run("check links.csv demands.csv plan.json").AssertSucceeded().Out);
    }

    [Theory]
    [InlineData("--utility rate", 4.5, 4.5)]
    [InlineData("--objective fair --method OPT_MP_UMMF", 6, 3)]
    [InlineData("--method ε-OPT_MP_UMMF --gap 1e-7", 6, 3)]
    [InlineData("--method ummf", 6, 3)]
    [InlineData("--method wmmf", 4.5, 4.5)]
    [InlineData("--history history.csv", 4, 5)]
    public void Options_that_only_fairness_has_imply_it(string options, double first, double second) =>
        Assert.Equal([first, second], Rates($"demands.csv {options}"));

    [Theory]
    [InlineData("2004-03-01T00:05", "2004-03-01 00:10:00Z", "2004/03/09 12:00")]
    [InlineData("1 Mar 2004 00:05", "\"March 1, 2004 1:10 AM\"", "20040301-0015")]
    [InlineData("01/03/2004 00:05", "13/03/2004 00:05", "2/3/04 7:00")]
    [InlineData("01.03.2004", "02.03.2004", "05.03.2004")]
    [InlineData("morning", "noon", "night")]
    public void A_history_needs_no_demands_and_takes_any_times(string first, string second, string third)
    {
        WriteHistory(first, second, third);

        Assert.Equal([4, 5], Rates("--history history.csv"));
        Assert.Empty(Run("check links.csv plan.json --history history.csv").AssertSucceeded().Error);
    }

    [Fact]
    public void An_ambiguous_day_and_month_gets_a_note()
    {
        WriteHistory("01/03/2004", "02/03/2004", "03/03/2004");

        Assert.Contains(
            "day and month are ambiguous", Run("plan links.csv --history history.csv").AssertSucceeded().Error);
    }

    [Fact]
    public void Two_spellings_of_a_moment_are_one_time_and_a_row_without_a_rate_is_a_gap()
    {
        string rows = History.Replace("@1,B", "1 Mar 2004 01:00 +01:00,B").Replace("@", "2004-03-0");
        _folder.Write("history.csv", rows + "2004-03-04,A,C,\n2004-03-04,B,C,n/a\n");

        Assert.Equal([4, 5], Rates("--history history.csv"));
    }

    [Fact]
    public void A_date_and_a_time_column_are_joined()
    {
        string rows = History.Replace("@1,A", "@1,9:00,A").Replace("@1,B", "@1,09:00:00,B").Replace("@2", "@2,9:00");
        _folder.Write("history.csv", "date," + rows.Replace("@3", "@3,9:00").Replace("@", "2004-03-0"));

        Assert.Equal([4, 5], Rates("--history history.csv"));
    }

    [Fact]
    public void A_history_may_be_a_folder_of_sndlib_matrices()
    {
        Directory.CreateDirectory(_folder["week.d"]);
        _folder.Write("week.d/README", "Measured every five minutes.");
        foreach (var (time, (fromA, fromB)) in new[] { (2, 9), (4, 1), (10, 5) }.Index())
        {
            _folder.Write($"week.d/matrix-{time}.txt", "?SNDlib native format; type: network; version: 1.0\n"
                + "NODES (\n A ( 0 0 )\n B ( 0 1 )\n C ( 0 2 )\n)\nLINKS (\n)\n"
                + $"DEMANDS (\n A_C ( A C ) 1 {fromA} UNLIMITED\n B_C ( B C ) 1 {fromB} UNLIMITED\n)\n");
        }

        Assert.Equal([4, 5], Rates("--history week.d"));
    }

    [Fact]
    public void A_replay_reports_the_traffic_beyond_the_reservations()
    {
        Rates("--history history.csv");
        _folder.Write("later.csv", "time,source,target,rate\n1,A,C,6\n1,B,C,2\n2,A,C,3\n2,B,C,5\n2,C,A,4\n");

        var replay = JsonNode.Parse(Run("simulate links.csv later.csv --plan plan.json --json").Out)!;

        // 2 of A's first 6 are in excess, and all of the pair that has no reservation.
        Assert.Equal(6.0 / 20, (double)replay["excess"]!, 1e-9);
        Assert.Equal(8.0 / 9, (double)replay["value"]!, 1e-9);
        Assert.StartsWith("30.0% of the traffic", Run("simulate links.csv later.csv --plan plan.json").Out);
        _folder.Write("other.csv", "source,target,capacity\nA,B,1\nA,C,1\n");
        Run("simulate other.csv history.csv --plan plan.json").AssertRefused("not for this network");
    }

    [Theory]
    [InlineData("utility", "points(0:0 5:0.6 9:0.5)", "falls from 0.6 to 0.5")]
    [InlineData("utility", "points(5:0.3 2:0.5)", "List the rates in order")]
    [InlineData("utility", "points(5)", "for a point")]
    [InlineData("utility", "poly(0 1 -0.1)", "falls between the rates 5 and 6")]
    [InlineData("utility", "poly(-1 1)", "negative at rate 0")]
    [InlineData("utility", "poly(0 x)", "where a number belongs")]
    [InlineData("utility", "elastik", "Did you mean \"elastic\"?")]
    [InlineData("utility", "points(0:0", "is not understood")]
    [InlineData("utility", "\"step(1,000)\"", "decimals or thousands")]
    [InlineData("min_rate", "7", "the min_rate of 7 Mb/s is above the rate of 6")]
    [InlineData("priority", "1.5", "whole number")]
    public void A_bad_term_names_its_row(string column, string cell, string cause)
    {
        _folder.Write("demands.csv", $"source,target,rate,{column}\nA,C,12,\nB,C,6,{cell}\n");

        var run = Run("plan links.csv demands.csv --objective fair");

        run.AssertRefused(cause);
        Assert.Contains("demands.csv line 3", run.Error);
    }

    [Fact]
    public void Floors_that_do_not_fit_are_warned_of()
    {
        _folder.Write("demands.csv", "name,source,target,rate,Min rate\ntv,A,C,12,12\nweb,B,C,6,\n");

        Assert.Contains(
            "demand tv (A → C) falls short: it gets 9 of its min_rate of 12",
            Run("plan links.csv demands.csv --objective fair").AssertSucceeded().Error);
    }

    [Theory]
    [InlineData("utility", "elastic", "balance", "utility is used only by --objective fair")]
    [InlineData("priority", "2", "balance", "priority counts only where tables cannot hold them all")]
    [InlineData("priority", "2", "throughput", "priority is the order in which floors are met")]
    [InlineData("weight", "2", "fair", "a weight counts only where")]
    public void A_column_that_an_objective_does_not_use_is_noted(
        string column, string cell, string objective, string note)
    {
        _folder.Write("demands.csv", $"source,target,rate,{column}\nA,C,12,{cell}\nB,C,6,\n");

        Assert.Contains(note, Run($"plan links.csv demands.csv --objective {objective}").AssertSucceeded().Error);
    }

    [Theory]
    [InlineData("-o l.csv --demands-output d.csv", "l.csv d.csv")]
    [InlineData("-o all.json", "all.json")]
    public void Converting_keeps_the_terms(string outputs, string inputs)
    {
        _folder.Write(
            "demands.csv", "source,target,rate,min_rate,priority,utility\nA,C,12,1,2,elastic\nB,C,6,,,step(2)\n");
        Rates("demands.csv --objective fair");

        Run($"convert links.csv demands.csv {outputs}").AssertSucceeded();

        Run($"check {inputs} plan.json").AssertSucceeded();
    }

    [Theory]
    [InlineData("plan links.csv --history history.csv --objective balance", "--history is only for --objective fair")]
    [InlineData("plan links.csv demands.csv --method ummf --objective throughput", "only for --objective fair")]
    [InlineData("plan links.csv demands.csv --utility happy", "not understood")]
    [InlineData("simulate links.csv --history history.csv", "means nothing to shortest paths")]
    public void Bad_usage_is_refused_in_a_line(string line, string text) => Run(line).AssertRefused(text);

    public void Dispose() => _folder.Dispose();

    private CommandRun Run(string line) => CommandRun.In(_folder, line);

    private void WriteHistory(string first, string second, string third) =>
        _folder.Write("history.csv", History.Replace("@1", first).Replace("@2", second).Replace("@3", third));

    private double[] Rates(string arguments)
    {
        Run($"plan links.csv {arguments} -o plan.json").AssertSucceeded();
        var plan = Weir.Formats.PlanFile.Read(_folder["plan.json"]);
        string[] words = arguments.Split(' ');
        string inputs = string.Join(' ', words.Where((word, at) => word is "--history" or "--utility" or "demands.csv"
            || (at > 0 && words[at - 1] is "--history" or "--utility")));
        Run($"check links.csv {inputs} plan.json").AssertSucceeded();
        return [.. plan.Demands.Select(demand => Math.Round(demand.Rate, 5))];
    }
}
