namespace Weir.Tests.Formats;

public sealed class RepetitaTests : ReaderTests
{
    private const string Graph = """
        NODES 3
        label x y
        Leeds -1.55 53.8
        York -1.08 53.96
        Leeds -1.5 53.7

        EDGES 2
        label src dest weight bw delay
        e0 2 0 5 2400000 250
        e1 0 1 7 1500 1000
        """;

    [Fact]
    public void Links_are_directed_in_file_order_and_in_kilobits()
    {
        Network network = ReadNetwork(Graph);

        Assert.Equal("Leeds (2)>Leeds 2400, Leeds>York 1.5", Spell(network));
        Assert.Equal(("e0", 5, 0.25), (network.Links[0].Name, network.Links[0].Metric, network.Links[0].Delay));
        Assert.Equal((53.8, -1.55), (network.Nodes[0].Latitude, network.Nodes[0].Longitude));
        Assert.Equal("net: repeated labels were numbered: \"Leeds (2)\".", Assert.Single(Notes));
    }

    [Fact]
    public void A_map_with_every_node_at_the_origin_has_no_coordinates_and_delays_in_milliseconds()
    {
        Network network = ReadNetwork("NODES 2\nlabel x y\na 0 0\nb 0.0 0.0\nEDGES 1\ne 0 1 1 1000 29\n");

        Assert.Equal((null, 29), (network.Nodes[0].Latitude, network.Links[0].Delay));
    }

    [Fact]
    public void Demands_refer_to_nodes_by_position() => Assert.Equal(
        [new(2, 0, 20.287) { Name = "x" }, new Demand(1, 1, 0) { Name = "y" }],
        ReadDemands("DEMANDS 2\nlabel src dest bw\nx 2 0 20287\ny 1 1 0\n"));

    [Theory]
    [InlineData("EDGES 2", "EDGES 3", "net line 7: EDGES promises 3 rows, but has 2.")]
    [InlineData("EDGES 2", "EDGES 1", "net line 10: more rows than the 1 that EDGES promises.")]
    [InlineData("NODES 3", "NODES 2000000000", "net line 1: NODES promises 2,000,000,000 rows, but has 3.")]
    [InlineData("NODES 3", "NODES 2", "net line 5: expected \"EDGES\" and a count.")]
    [InlineData("e0 2", "e0 3", "net line 9, column 2 \"src\": no node 3 in net, whose nodes are numbered from 0")]
    [InlineData("1500", "-1", "net line 10, column 5 \"bw\": the capacity \"-1\" is negative.")]
    [InlineData(" 1000", "", "net line 10: expected 6 values")]
    public void A_damaged_graph_is_refused(string good, string bad, string message) =>
        Assert.StartsWith(message, NetworkFault(Graph.Replace(good, bad)));

    [Fact]
    public void Swapped_files_are_recognised()
    {
        Assert.StartsWith("net: this holds demands", NetworkFault("DEMANDS 0\nlabel src dest bw\n"));
        Assert.StartsWith("dem: this holds a network", DemandFault(Graph));
    }
}
