using System.Text;
using Weir.Formats;

namespace Weir.Tests.Formats;

public sealed class PlanFileTests : ReaderTests
{
    private const string Text = """
        {
          "format": 1,
          "objective": "throughput",
          "status": "partial",
          "value": 0.30000000000000004,
          "bound": 1E-300,
          "gap": 0.0004,
          "solveSeconds": 0.21,
          "targetGap": 0.001,
          "halfDuplex": true,
          "links": [
            {"source":"A","target":"Łódź","capacity":100,"load":40,"price":2E-05,"utilisation":0.4,"name":"a \"b\""},
            {"source":"Łódź","target":"A","capacity":0,"load":0,"price":0,"utilisation":0}
          ],
          "demands": [
            {"name":"d0","source":"A","target":"Łódź","offered":50,"rate":40,"paths":[{"links":[0,1,0],"rate":40}]},
            {"name":"d7","source":"Łódź","target":"A","offered":5,"rate":0,"paths":[],"reason":"no path"}
          ]
        }

        """;

    [Fact]
    public void A_plan_is_read_field_for_field()
    {
        Plan plan = Read(Text);

        Assert.Equal((Objective.Throughput, PlanStatus.Partial), (plan.Objective, plan.Status));
        Assert.Equal((0.1 + 0.2, 1e-300, 0.001, true), (plan.Value, plan.Bound, plan.TargetGap, plan.HalfDuplex));
        Assert.Equal(("a \"b\"", 40, 2e-5), (plan.Links[0].Name, plan.Links[0].Load, plan.Links[0].Price));
        Assert.Equal([0, 1, 0], Assert.Single(plan.Demands[0].Paths).Links);
        Assert.Equal(("d7", "Łódź", "no path"), (plan.Demands[1].Name, plan.Demands[1].Source, plan.Demands[1].Reason));
    }

    [Fact]
    public void Writing_what_was_read_gives_the_same_bytes() => Assert.Equal(Text, Rewrite(Read(Text)));

    [Fact]
    public void A_plan_far_longer_than_the_buffer_survives_gzip()
    {
        string line = Text.Split('\n')[15], name = new('n', 200_000);
        string text = Text.Replace(line, string.Join('\n', Enumerable.Repeat(line, 5000))).Replace("d7", name);

        PlanFile.Write(Folder["plan.json.gz"], Read(text));

        Assert.Equal(text, Rewrite(PlanFile.Read(Folder["plan.json.gz"])));
        Assert.StartsWith("plan line 5016: expected a number", FaultOf(() => Read(text.Replace(":5,", ":\"5\","))));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(64)]
    public void Any_number_of_threads_writes_the_demands_in_order(int threads)
    {
        string line = Text.Split('\n')[15];
        string text = Text.Replace(
            line, string.Join('\n', Enumerable.Range(0, 40_000).Select(at => line.Replace("d0", $"x{at}"))));

        PlanFile.Write(Folder["long.json"], Read(text), threads);

        Assert.Equal(text, File.ReadAllText(Folder["long.json"]));
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16LE")]
    [InlineData("utf-16BE")]
    public void A_byte_order_mark_is_obeyed(string encoding) => Assert.Equal(
        Text, Rewrite(PlanFile.Read(Folder.Write("plan", Encoding.GetEncoding(encoding).GetBytes('\uFEFF' + Text)))));

    [Fact]
    public void A_wrong_plan_loads_in_any_order_among_unknown_fields()
    {
        Plan plan = Read("""
            { "demands": [ { "paths": [ { "rate": -4, "x": [[{}]], "links": [-1, 99, 1e12] } ], "target": "Q",
                             "offered": 1, "source": "P" } ],
              "extra": { "links": 3 }, "links": [], "bound": 8, "value": 2, "objective": "balance" }
            """);

        Assert.Equal([-1, 99, int.MaxValue], plan.Demands[0].Paths[0].Links);
        Assert.Equal(("d0", -4), (plan.Demands[0].Name, plan.Demands[0].Rate));
        Assert.Equal((PlanStatus.Feasible, 0.75, null), (plan.Status, plan.Gap, plan.TargetGap));
    }

    [Theory]
    [InlineData("\"format\": 1", "\"format\": 2", "plan line 2: the file has format 2, which is newer")]
    [InlineData("throughput", "speed", "plan line 3: the objective \"speed\" is not one of balance, throughput")]
    [InlineData("1E-300", "null", "plan: this is not a whole plan, as it has no \"bound\"")]
    [InlineData("1E-300", "1e999", "plan line 6: expected a number below")]
    [InlineData("[0,1,0]", "[0.5]", "plan line 16: expected a whole number, but found \"0.5\"")]
    [InlineData("]\n}", "", "the JSON is not valid")]
    [InlineData("]\n}", "]} {}", "the JSON is not valid")]
    [InlineData("{\n", "source,target\n", "plan: this is not a plan")]
    public void A_file_that_is_not_shaped_like_a_plan_is_refused(string good, string bad, string message) =>
        Assert.Contains(message, FaultOf(() => Read(Text.Replace(good, bad))));

    [Fact]
    public void A_summary_leaves_out_links_and_demands()
    {
        var stream = new MemoryStream();
        PlanFile.WriteSummary(stream, Read(Text));
        string summary = Encoding.UTF8.GetString(stream.ToArray());

        Assert.Equal(Text.Split(",\n  \"links\"")[0] + "\n}\n", summary);
        Assert.Contains("not --json", FaultOf(() => Read(summary)));
    }

    [Fact]
    public void A_simulation_has_no_prices_or_paths_and_is_not_taken_for_a_plan()
    {
        Plan plan = Read(Text);
        SimulationFile.Write(Folder["sim"], new Simulation([.. plan.Links], plan.Table) { Peak = 1.5, Lost = 5 }, 1);
        string text = File.ReadAllText(Folder["sim"]);

        Assert.StartsWith("{\n  \"format\": 1,\n  \"routing\": \"ecmp\",\n  \"value\": 1.5,\n  \"lost\": 5,\n", text);
        Assert.DoesNotMatch("price|paths", text);
        Assert.StartsWith("plan: this is a simulation, not a plan", FaultOf(() => Read(text)));
    }

    private Plan Read(string text) => PlanFile.Read(Folder.Write("plan", text));

    private string Rewrite(Plan plan)
    {
        PlanFile.Write(Folder["again.json"], plan);
        return File.ReadAllText(Folder["again.json"]);
    }
}
