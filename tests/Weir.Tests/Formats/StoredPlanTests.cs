using Weir.Formats;

namespace Weir.Tests.Formats;

/// <summary>Plans as each format version stored them. The fixtures never change.</summary>
public sealed class StoredPlanTests
{
    [Theory]
    [InlineData("balance", "demands.csv")]
    [InlineData("throughput", "demands.csv")]
    [InlineData("fair", "services.csv")]
    [InlineData("ranged", "flows.csv")]
    [InlineData("tables", "subnets.csv")]
    [InlineData("steering", "subnets.csv")]
    public void A_format_1_plan_opens_whole_and_passes(string name, string demandsFile)
    {
        var network = NetworkFile.Read(Fixture("links.csv"));
        var demands = DemandFile.Read(Fixture(demandsFile), network);
        using var folder = new TempFolder();

        PlanFile.Write(folder["plan.json"], Checked.Passing(network, demands, PlanFile.Read(Fixture($"{name}.json"))));

        Assert.Equal(File.ReadAllText(Fixture($"{name}.json")), File.ReadAllText(folder["plan.json"]));
    }

    [Theory]
    [InlineData("schedule", "transfers.csv")]
    [InlineData("conflict", "rush.csv")]
    public void A_format_1_schedule_opens_whole_and_passes(string name, string transfersFile)
    {
        var network = NetworkFile.Read(Fixture("links.csv"));
        var schedule = ScheduleFile.Read(Fixture($"{name}.json"));
        var transfers = TransferFile.Read(Fixture(transfersFile), network, new ReadOptions { Start = schedule.Start });
        using var folder = new TempFolder();

        ScheduleFile.Write(folder["schedule.json"], schedule);

        Assert.Empty(Checker.Check(network, transfers, schedule).Faults);
        Assert.Equal(File.ReadAllText(Fixture($"{name}.json")), File.ReadAllText(folder["schedule.json"]));
    }

    private static string Fixture(string file) => Repository.File($"tests/Weir.Tests/Fixtures/format-1/{file}");
}
