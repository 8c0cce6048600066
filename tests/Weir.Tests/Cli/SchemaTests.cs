using NJsonSchema;

namespace Weir.Tests.Cli;

public sealed class SchemaTests
{
    /// <summary>The published schema allows new fields. Here it does not, so that it has to list each one.</summary>
    [Theory]
    [InlineData("plan", "plan links.csv demands.csv --half-duplex --max-hops 6")]
    [InlineData("plan", "plan links.csv services.csv --objective fair")]
    [InlineData("plan", "plan links.csv flows.csv --objective throughput --max-paths 2")]
    [InlineData("plan", "plan links.csv subnets.csv --table-size 8")]
    [InlineData("plan", "plan links.csv subnets.csv --table-size 8 --method alg1")]
    [InlineData("plan", "steer links.csv subnets.csv --budget 4")]
    [InlineData("schedule", "schedule links.csv transfers.csv --start 22:00 --unit 100G")]
    [InlineData("sweep", "whatif links.csv demands.csv --fail srlgs --routing replan --growth 1,2")]
    [InlineData("sweep", "whatif links.csv monday.csv")]
    [InlineData("simulation", "simulate links.csv demands.csv")]
    [
        InlineData(
            "replay", "plan links.csv --history monday.csv -o p.json; simulate links.csv tuesday.csv --plan p.json"),
    ]
    [InlineData("sizes", "tables links.csv subnets.csv")]
    [InlineData("check", "plan links.csv services.csv --objective fair -o p.json; check links.csv services.csv p.json")]
    [InlineData("detection", "generate capture --flows 50 -o t.pcap; detect t.pcap --key five-tuple")]
    [InlineData("model", "split")]
    public async Task Each_result_has_only_the_fields_of_its_schema(string kind, string commands)
    {
        using var folder = TempFolder.WithExample();
        Assert.All($"{commands} -o result.json".Split("; "), line => CommandRun.In(folder, line).AssertSucceeded());
        string strict = File.ReadAllText(Repository.File("docs/results.schema.json"))
            .Replace("\"properties\":", "\"additionalProperties\": false, \"properties\":");

        var schema = (await JsonSchema.FromJsonAsync(strict, TestContext.Current.CancellationToken)).Definitions[kind];

        Assert.Equal("", string.Join('\n', schema.Validate(File.ReadAllText(folder["result.json"])).Take(2)));
        Assert.NotEmpty(schema.Validate("{ \"format\": 1 }"));
    }
}
