using Weir.Formats;

namespace Weir.Tests.Formats;

public sealed class PublicDataTests
{
    // The counts are those of NetworkX for the graphs, and of the files' own headings for REPETITA.
    [Theory]
    [InlineData("abilene/links.csv", 12, 30)]
    [InlineData("repetita/Geant2012.graph", 40, 122)]
    [InlineData("repetita/rf1755.graph", 87, 322)]
    [InlineData("repetita/synth50.graph", 50, 276)]
    [InlineData("zoo/Abilene.gml", 11, 28)]
    [InlineData("zoo/Abilene.graphml", 11, 28)]
    [InlineData("zoo/AttMpls.graphml", 25, 114)]
    [InlineData("zoo/Kdl.graphml", 754, 1798)]
    [InlineData("zoo/Rnp.graphml", 31, 68)]
    [InlineData("nodelink/ASN2k.json", 1739, 8558)]
    public void A_published_network_has_all_its_nodes_and_links(string file, int nodes, int links)
    {
        Network network = NetworkFile.Read(PublicData.File(file), new ReadOptions { Capacity = 1 });

        Assert.Equal((nodes, links), (network.Nodes.Count, network.Links.Count));
    }

    [Theory]
    [InlineData("Abilene")]
    [InlineData("Geant2012")]
    public void The_Zoo_gives_one_network_in_GML_and_GraphML(string name)
    {
        Network Read(string ending) =>
            NetworkFile.Read(PublicData.File($"zoo/{name}.{ending}"), new() { Capacity = 1 });

        Assert.Equal(Read("gml").Nodes, Read("graphml").Nodes);
        Assert.Equal(Read("gml").Links.Sum(link => link.Capacity), Read("graphml").Links.Sum(link => link.Capacity));
    }

    [Fact]
    public void Abilenes_demands_are_one_time_of_its_week()
    {
        Network network = NetworkFile.Read(PublicData.File("abilene/links.csv"));
        var options = new ReadOptions { Time = "2004-03-08 20:00" };

        Assert.Equal(
            DemandFile.Read(PublicData.File("abilene/demands.csv"), network),
            DemandFile.Read(PublicData.File("abilene/week-2004-03-08.csv.gz"), network, options));
    }
}
