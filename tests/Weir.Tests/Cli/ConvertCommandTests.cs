using Weir.Formats;

namespace Weir.Tests.Cli;

public sealed class ConvertCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public ConvertCommandTests()
    {
        _folder.Write("links.csv", "from;to;Gbps\nA;B;1\nB;C;3\n");
        _folder.Write("demands.csv", "source,target,rate\nA,C,40\n");
        _folder.Write("x.graph", "NODES 2\nlabel x y\na 1 2\nb 3 4\nEDGES 1\ne 0 1 1 1000 1\n");
        _folder.Write("x.demands", "DEMANDS 0\n");
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Tables_are_written_in_the_plain_form()
    {
        CommandRun run = Run("convert links.csv demands.csv --scale 2.5 -o l.csv --demands-output d.tsv");

        Assert.Equal(new(0, "Wrote 3 nodes and 4 links to l.csv.\nWrote 1 demand to d.tsv.\n", ""), run);
        Assert.Equal("source,target,capacity\nA,B,1000\nB,C,3000\n", File.ReadAllText(_folder["l.csv"]));
        Assert.Equal("source\ttarget\trate\nA\tC\t100\n", File.ReadAllText(_folder["d.tsv"]));
    }

    [Fact]
    public void JSON_carries_the_demands_and_half_duplex_so_that_it_stands_alone()
    {
        Run("convert links.csv --half-duplex demands.csv -o all.json").AssertSucceeded();
        CommandRun run = Run("convert all.json -o l.csv --demands-output d.csv").AssertSucceeded();

        Assert.True(NetworkFile.Read(_folder["all.json"]).HalfDuplex);
        Assert.Contains("does not record half duplex", run.Error);
        Assert.Equal(File.ReadAllText(_folder["demands.csv"]), File.ReadAllText(_folder["d.csv"]));
    }

    [Fact]
    public void Gravity_takes_a_unit_and_weighs_nodes_by_capacity()
    {
        Run("convert links.csv --gravity 38G -o l.csv --demands-output d.csv").AssertSucceeded();

        // The masses are 1, 4 and 3, whose products over ordered pairs sum to 38.
        var demands = DemandFile.Read(_folder["d.csv"], NetworkFile.Read(_folder["l.csv"]));
        Assert.Equal([4000, 3000, 4000, 12_000, 3000, 12_000], demands.Select(demand => Math.Round(demand.Rate, 6)));
    }

    [Theory]
    [InlineData("convert x.graph -o l.csv", "--nodes-output")]
    [InlineData("convert links.csv demands.csv -o l.csv", "--demands-output")]
    public void What_a_links_table_cannot_hold_gets_a_note(string line, string option) =>
        Assert.Contains(option, Run(line).AssertSucceeded().Error);

    [Theory]
    [InlineData("", "Name a command: ")]
    [InlineData("covert links.csv", "Did you mean \"convert\"?")]
    [InlineData("convert -o l.csv", "NETWORK is missing. See weir convert --help.")]
    [InlineData("convert links.csv", "--output")]
    [InlineData("convert links.csv -o", "-o")]
    [InlineData("convert links.csv demands.csv more -o l.csv", "\"more\" is one argument too many")]
    [InlineData("convert links.csv --scael 3 -o l.csv", "--scael is not an option. Did you mean \"--scale\"?")]
    [InlineData("convert links.csv demands.csv --scale -1 -o l.csv", "--scale takes a number")]
    [InlineData("convert links.csv demands.csv --scale 1e18 -o l.csv", "past the limit")]
    [InlineData("convert links.csv --capacity fast -o l.csv", "--capacity takes a rate")]
    [InlineData("convert links.csv demands.csv --gravity 1 -o l.csv", "--gravity makes the demands")]
    [InlineData("convert links.csv -o l.csv --demands-output d.csv", "links.csv holds no demands. Name")]
    [InlineData("convert x.graph -o l.csv --demands-output d.csv", "x.demands lies beside it")]
    [InlineData("convert demands.csv links.csv -o l.csv", "The network comes first")]
    [InlineData("convert x.graph demands.csv -o l.csv", "demands.csv line 2: no node \"A\" in x.graph.")]
    [InlineData("convert absent.csv -o l.csv", "absent.csv: no such file")]
    [InlineData("convert links.csv -o ./links.csv", "is also an input")]
    [InlineData("convert links.csv -o l.csv --nodes-output l.csv", "named for two outputs")]
    [InlineData("convert absent.csv -o absent/l.csv", "Its folder does not exist")]
    [InlineData("convert links.csv -o l.xlsx", "cannot be a .xlsx file")]
    public void A_mistake_gets_one_line_and_writes_nothing(string line, string message)
    {
        Run(line).AssertRefused(message);

        Assert.Equal(4, Directory.GetFiles(_folder.Root).Length);
    }

    [Fact]
    public void Help_ends_with_examples() =>
        Assert.Contains("Examples:\n  weir convert ", Run("convert --help").AssertSucceeded().Out);

    private CommandRun Run(string line) => CommandRun.In(_folder, line);
}
