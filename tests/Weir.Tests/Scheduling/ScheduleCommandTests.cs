using System.Text.Json.Nodes;

namespace Weir.Tests.Scheduling;

public sealed class ScheduleCommandTests : IDisposable
{
    private const string Inputs = "links.csv transfers.csv";
    private const string Header = "name,source,target,size,deadline\n";

    private readonly TempFolder _folder = new();

    public ScheduleCommandTests()
    {
        _folder.Write("links.csv", "source,target,capacity,directed\nx,y,1,true\ny,z,1,true\nz,x,1,true\nw,x,1,true\n");
        _folder.Write("transfers.csv", Header + "A,x,z,0.5,1\nB,y,x,1.5,2\nC,z,y,1,3\n");
    }

    [Fact]
    public void The_summary_answers_first_and_draws_each_transfer()
    {
        string[] lines = Run($"schedule {Inputs}").AssertSucceeded().Out.Split('\n');

        Assert.Equal(
            "Every deadline is met, and the last transfer ends after 2.5 s. No schedule ends sooner.", lines[0]);
        Assert.Matches(
            @"A \(x → z\) +[▁-█][▁-█·]{15} {24} +1 s +1 s", Assert.Single(lines, line => line.Contains("A (")));
    }

    [Fact]
    public void Json_leaves_out_the_phases_and_the_file_has_them()
    {
        var summary = JsonNode.Parse(Run($"schedule {Inputs} --unit 1 --json -o s.json").AssertSucceeded().Out)!;

        Assert.Equal((3, "optimal", null), ((double)summary["value"]!, (string?)summary["status"], summary["phases"]));
        Assert.Equal(
            """{"start":0,"end":0.5,"transfers":[{"name":"A","rate":1,"paths":[{"links":[0,1],"rate":1}]}]}""",
            JsonNode.Parse(File.ReadAllText(_folder["s.json"]))!["phases"]![0]!.ToJsonString());
    }

    [Fact]
    public void The_table_of_phases_has_clock_times_and_keeps_a_formula_as_text()
    {
        _folder.Write("transfers.csv", Header + "=1+1,x,z,90,06:00\n");

        Run($"schedule {Inputs} --start 23:59 --csv phases.csv").AssertSucceeded();

        Assert.Equal(
            ["phase,start,end,start_time,end_time,transfer,source,target,rate,size,path,links",
                "0,0,90,23:59:00,00:00:30 +1d,'=1+1,x,z,1,90,x > y > z,0 1"],
            File.ReadAllLines(_folder["phases.csv"]));
    }

    [Fact]
    public void Impossible_deadlines_exit_with_1_and_a_proof_that_check_confirms()
    {
        _folder.Write("transfers.csv", Header + "A,x,z,0.5,1\nB,y,x,1.5,1.75\nC,z,y,1,100\n");

        var run = Run($"schedule {Inputs} -o s.json --csv phases.csv");

        Assert.Equal(1, run.Exit);
        Assert.StartsWith("The deadlines cannot be met. They could be if all were 0.25 s later.", run.Out);
        Assert.Contains("y → z", run.Out);
        Assert.DoesNotContain("C (", run.Out);
        Assert.False(File.Exists(_folder["phases.csv"]));
        Assert.Contains("cannot be met", Run($"check {Inputs} s.json").AssertSucceeded().Out);
    }

    [Theory]
    [InlineData("--time-limit 0", "Time ran out")]
    [InlineData("--unit 1 --method tsa --slices 1", "These slices allow none")]
    public void No_schedule_without_a_proof_is_unknown(string options, string cause)
    {
        var run = Run($"schedule {Inputs} {options} --json");

        Assert.Equal((1, "unknown"), (run.Exit, (string?)JsonNode.Parse(run.Out)!["status"]));
        Assert.Contains(cause, run.Error);
    }

    [Theory]
    [InlineData("A,x,z,0,5", "", "line 2, column 4 \"size\": the size \"0\" must be above zero")]
    [InlineData("A,x,z,1,5\nB,x,w,1,5", "", "line 3: there is no path with spare capacity from x to w")]
    [InlineData("A,x,z,1,5", "--unit 2", "line 2: no path from x to z has room for a unit of 2 Mb/s")]
    [InlineData("A,x,z,1,5", "--unit 1 --unit 3.14159265358979", "no common measure")]
    [InlineData("A,x,z,1,5", "--unit fast", "--unit takes a rate")]
    [InlineData("A,x,z,1,5", "--slices 2x", "--slices is only for --method tsa")]
    [InlineData("A,x,z,1,5", "--method tsa --slices 1us", "too many for tsa")]
    [InlineData("A,x,z,1,5", "--start soon", "the start \"soon\" is not a time")]
    public void Bad_input_is_refused(string rows, string options, string message)
    {
        _folder.Write("transfers.csv", Header + rows);

        Run($"schedule {Inputs} {options}").AssertRefused(message);
    }

    [Theory]
    [InlineData("\"end\":0.5,\"transfers\"", "\"end\":0.4,\"transfers\"", "A gets 0.4 Mb, but its size is 0.5")]
    [InlineData("\"start\":2,\"end\":3,", "\"start\":2.5,\"end\":3.5,", "C is late")]
    [InlineData("\"start\":2,\"end\":3,", "\"start\":1.5,\"end\":2.5,", "and another until 2")]
    [InlineData("\"links\":[0,1]", "\"links\":[0,2]", "is broken")]
    [InlineData("\"links\":[0,1],\"rate\":1", "\"links\":[0,1],\"rate\":1.5", "is overloaded")]
    [InlineData("\"name\":\"A\",\"rate\"", "\"name\":\"Q\",\"rate\"", "which the input does not")]
    [InlineData("\"priceBound\": 2", "\"priceBound\": 3", "The bound is false")]
    [InlineData("\"value\": 3", "\"value\": 2.9", "states the value 2.9")]
    [InlineData("\"optimal\"", "\"infeasible\"", "cannot be met")]
    [InlineData("\"windows\": [", "\"windows\": [{\"start\":9},", "out of order")]
    public void Check_finds_what_is_wrong_with_an_edited_schedule(string before, string after, string fault)
    {
        Run($"schedule {Inputs} --unit 1 -o s.json").AssertSucceeded();
        Run($"check {Inputs} s.json").AssertSucceeded();
        _folder.Write("s.json", File.ReadAllText(_folder["s.json"]).Replace(before, after));

        var run = Run($"check {Inputs} s.json");

        Assert.Equal(1, run.Exit);
        Assert.Contains(fault, run.Out);
    }

    [Theory]
    [InlineData("A,x,z,0.5,1\nB,y,x,1.5,2\nC,z,y,1,3", "--unit 1", "hands out 2 in whole units")]
    [InlineData("A,z,x,1,1\nB,w,x,1,1", "--one-to-one", "x has 2 partners")]
    public void Check_can_hold_a_schedule_to_a_stricter_rule(string rows, string option, string fault)
    {
        _folder.Write("transfers.csv", Header + rows);
        Run($"schedule {Inputs} -o s.json").AssertSucceeded();

        Assert.Contains(fault, Run($"check {Inputs} s.json {option}").Out);
    }

    [Fact]
    public void Check_finds_a_start_before_the_release()
    {
        Run($"schedule {Inputs} --unit 1 -o s.json").AssertSucceeded();
        _folder.Write("transfers.csv", "name,source,target,size,release\nA,x,z,0.5,0\nB,y,x,1.5,1\nC,z,y,1,0\n");

        Assert.Contains("B sends at 0.5, before its release at 1", Run($"check {Inputs} s.json").Out);
    }

    [Fact]
    public void Plans_and_schedules_are_not_taken_for_each_other()
    {
        Run($"schedule {Inputs} -o s.json").AssertSucceeded();

        Run("export links.csv s.json --to segments -o out.csv").AssertRefused("this is a schedule, not a plan");
        Run($"check {Inputs} s.json --scale 2").AssertRefused("--scale is only for a plan");
        Run("check links.csv s.json").AssertRefused("Name its transfers");
    }

    public void Dispose() => _folder.Dispose();

    private CommandRun Run(string line) => CommandRun.In(_folder, line);
}
