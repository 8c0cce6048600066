using CsCheck;
using Weir.Formats;

namespace Weir.Tests.Formats;

public sealed class RoundTripTests : ReaderTests
{
    private static readonly string[] Names =
    [
        "A", "New York", "a,b", "a;b", "x\ty", "two\nlines", "19\" rack", "\"q\"", "=1+1", "+44", "-", "@home", "'=x",
        "'", "#1", "// c", "---", "source", "Total", "007", "1.250", "Łódź", "東京", "NaN", "<b>", "{", "graph [", "|",
    ];

    private static readonly Gen<string?> AnyName = Gen.OneOf<string?>([null, .. Names]);

    private static readonly Gen<double> Amount =
        Gen.OneOf(Gen.OneOf(1, 1.125, 1e-12, 1e18), Gen.Double[-3, 12].Select(power => Math.Pow(10, power)));

    private static readonly Gen<double> AmountOrZero = Gen.OneOf(Gen.Const(0.0), Amount);

    private static readonly Gen<(Network, Demand[])> Cases =
        from names in Gen.Shuffle(Names, 1, 5)
        from latitudes in Gen.Double[-90, 90].Nullable().Array[names.Length]
        from links in LinksAmong(names.Length).Array[1, 6]
        from demands in DemandAmong(names.Length).Array[0, 5]
        let nodes = names.Zip(latitudes, (name, degrees) => new Node(name) { Latitude = degrees, Longitude = degrees })
        select (new Network(nodes, links.SelectMany(link => link)), demands);

    [Theory]
    [InlineData("csv")]
    [InlineData("tsv.gz")]
    public void Tables_read_back_as_the_same_model(string ending) => ForAll((network, demands) =>
    {
        string links = Folder[$"l.{ending}"], nodes = Folder[$"n.{ending}"], list = Folder[$"d.{ending}"];
        NetworkFile.Write(links, network);
        NetworkFile.WriteNodes(nodes, network);
        DemandFile.Write(list, network, demands);

        AssertSame(network, NetworkFile.Read(links, new ReadOptions { NodesFile = nodes }));
        Assert.Equal(demands, DemandFile.Read(list, network));
    });

    [Fact]
    public void Node_link_JSON_reads_back_as_the_same_model() => ForAll((network, demands) =>
    {
        NodeLinkWriter.Write(Folder["n.json"], network, demands);

        AssertSame(network, NetworkFile.Read(Folder["n.json"]));
        Assert.Equal(demands, demands.Length == 0 ? [] : DemandFile.Read(Folder["n.json"], network));
    });

    [Fact]
    public void Circuits_that_would_look_like_an_interface_list_get_a_directed_column()
    {
        NetworkFile.Write(
            Folder["l.csv"], new NetworkBuilder().AddCircuit("A", "B", 1).AddCircuit("B", "A", 2).Build());

        Assert.Equal("source,target,capacity,directed\nA,B,1,false\nB,A,2,false\n", File.ReadAllText(Folder["l.csv"]));
    }

    [Fact]
    public void A_name_that_a_spreadsheet_would_run_is_written_as_text()
    {
        NetworkFile.Write(Folder["l.csv"], new NetworkBuilder().AddCircuit("=A1", "@B", 1).Build());

        Assert.Equal("source,target,capacity\n'=A1,'@B,1\n", File.ReadAllText(Folder["l.csv"]));
    }

    // CsCheck's own seed fixes only the first case of a run.
    private static void ForAll(Action<Network, Demand[]> property) =>
        Cases.ForAll(300, sample => property(sample.Item1, sample.Item2));

    private static void AssertSame(Network expected, Network actual)
    {
        static (Link, string) Comparable(Link link) =>
            (link with { RiskGroups = Names }, string.Join('+', link.RiskGroups));

        Assert.Equal(expected.Nodes, actual.Nodes);
        Assert.Equal(expected.Links.Select(Comparable), actual.Links.Select(Comparable));
    }

    /// <summary>A one-way link, a circuit, or a circuit whose directions differ.</summary>
    private static Gen<Link[]> LinksAmong(int nodes) =>
        from ends in Gen.Int[0, nodes - 1].Array[2]
        from amounts in AmountOrZero.Array[3]
        from metric in Amount
        from name in AnyName
        from groups in Gen.OneOf("duct 7", "=x", "12").Array[0, 2]
        let link = new Link(ends[0], ends[1], amounts[0])
        {
            Name = name,
            Metric = metric,
            Delay = amounts[1],
            Background = amounts[2],
            RiskGroups = groups,
        }
        let reverse = link with { Source = ends[1], Target = ends[0] }
        from links in Gen.OneOf<Link[]>([link], [link, reverse], [link, reverse with { Capacity = 5 }])
        select links;

    private static Gen<Demand> DemandAmong(int nodes) =>
        from ends in Gen.Int[0, nodes - 1].Array[2]
        from amounts in AmountOrZero.Array[2]
        from name in AnyName
        select new Demand(ends[0], ends[1], amounts[0]) { Name = name, Weight = amounts[1] };
}
