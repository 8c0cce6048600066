using Weir.Formats;

namespace Weir.Tests.Cli;

public sealed class GenerateCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("ba --nodes 20", 20, 72)]
    [InlineData("waxman --nodes 20 --beta 0", 20, 38)]
    [InlineData("mesh --rows 3", 9, 24)]
    [InlineData("bcube --ports 2 --level 2", 20, 48)]
    public void Each_kind_of_network_can_be_read_back(string kind, int nodes, int links)
    {
        Run($"generate {kind} --capacity 1G,2.5G -o net.json").AssertSucceeded();

        Network network = NetworkFile.Read(_folder["net.json"]);
        Assert.Equal((nodes, links), (network.Nodes.Count, network.Links.Count));
        Assert.Equal([1000, 2500], network.Links.Select(link => link.Capacity).Distinct().Order());
    }

    [Fact]
    public void The_seed_decides_the_file()
    {
        string Generate(int seed)
        {
            Run($"generate waxman --nodes 30 --seed {seed} -o net.csv").AssertSucceeded();
            return File.ReadAllText(_folder["net.csv"]);
        }

        Assert.Equal(Generate(1), Generate(1));
        Assert.NotEqual(Generate(1), Generate(2));
    }

    [Fact]
    public void Gravity_needs_no_capacities_and_sums_to_its_total()
    {
        string links = _folder.Write("links.csv", "source,target\nA,B\nB,C\n");

        Run("generate gravity links.csv --total 2G --pairs 4 -o d.csv").AssertSucceeded();

        var demands = DemandFile.Read(_folder["d.csv"], NetworkFile.Read(links, new ReadOptions { Capacity = 1 }));
        Assert.Equal((4, 2000), (demands.Count, Math.Round(demands.Sum(demand => demand.Rate), 6)));
    }

    [Theory]
    [InlineData("ba")]
    [InlineData("waxman")]
    [InlineData("mesh")]
    [InlineData("bcube")]
    [InlineData("gravity")]
    public void The_example_in_the_help_runs(string kind)
    {
        Run("generate mesh --rows 5 -o links.csv").AssertSucceeded();
        string example = Run($"generate {kind} --help").Out.Split("Examples:\n  weir ")[1].Trim();

        Assert.StartsWith("Wrote ", Run(example).AssertSucceeded().Out);
    }

    [Theory]
    [InlineData("generate", "Name a command: ba, waxman, mesh, bcube, gravity, flows, capture.")]
    [InlineData("generate ba -o net.csv", "--nodes")]
    [InlineData("generate ba --nodes many -o net.csv", "--nodes takes a whole number")]
    [InlineData("generate ba --nodes 2 -o net.csv", "more nodes than attachments")]
    [InlineData("generate bcube --ports 48 --level 9 -o net.csv", "more than 1,000,000 circuits")]
    public void A_mistake_gets_one_line(string line, string message) => Run(line).AssertRefused(message);

    private CommandRun Run(string line) => CommandRun.In(_folder, line);
}
