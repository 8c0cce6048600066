namespace Weir.Tests.Generating;

public sealed class TopologiesTests
{
    private static readonly double[] Capacities = [10, 40, 100];

    [Fact]
    public void Preferential_attachment_adds_m_distinct_circuits_for_each_node_and_grows_hubs()
    {
        Network network = Topologies.BarabasiAlbert(2000, 3, Capacities, seed: 1);

        Assert.Equal(2 * 3 * (2000 - 3), network.Links.DistinctBy(link => (link.Source, link.Target)).Count());
        Assert.True(IsConnected(network));

        // Attaching evenly would give a largest degree near m × ln n = 23; by degree, it is near m × √n = 134.
        Assert.InRange(Degrees(network).Max(), 70, 400);
    }

    [Theory]
    [InlineData(0.15, 0.4)]
    [InlineData(0.02, 0.1)]
    public void A_Waxman_network_is_connected_however_sparse(double alpha, double beta) => Assert.All(
        Enumerable.Range(0, 20),
        seed => Assert.True(IsConnected(Topologies.Waxman(60, alpha, beta, Capacities, seed))));

    [Fact]
    public void Waxman_runs_from_a_tree_to_a_full_mesh()
    {
        Assert.Equal(2 * 29, Topologies.Waxman(30, 0.1, beta: 0, Capacities, seed: 1).Links.Count);
        Assert.Equal(30 * 29, Topologies.Waxman(30, 1e12, beta: 1, Capacities, seed: 1).Links.Count);
    }

    [Fact]
    public void A_mesh_has_corners_edges_and_an_inside()
    {
        Network network = Topologies.Mesh(3, 4, [10], seed: 1);

        Assert.Equal([2, 3, 3, 2, 3, 4, 4, 3, 2, 3, 3, 2], Degrees(network));
        Assert.Equal(12, network.Nodes.DistinctBy(node => (node.Latitude, node.Longitude)).Count());
    }

    [Fact]
    public void BCube_4_1_has_16_servers_with_two_ports_and_8_switches_with_four()
    {
        Network network = Topologies.BCube(4, 1, [10], seed: 1);

        Assert.Equal([.. Enumerable.Repeat(2, 16), .. Enumerable.Repeat(4, 8)], Degrees(network));
        Assert.Equal([4, 5, 6, 7], Neighbours(network, network.IndexOf("switch0-1")));
        Assert.Equal([1, 5, 9, 13], Neighbours(network, network.IndexOf("switch1-1")));
    }

    [Fact]
    public void A_seed_decides_the_network_and_capacities_do_not_change_its_shape()
    {
        static IEnumerable<(int, int)> Shape(double[] capacities, int seed) =>
            Topologies.BarabasiAlbert(50, 2, capacities, seed).Links.Select(link => (link.Source, link.Target));

        Assert.Equal(Shape(Capacities, 1), Shape([5], 1));
        Assert.NotEqual(Shape(Capacities, 1), Shape(Capacities, 2));
    }

    [Fact]
    public void Each_circuit_draws_one_capacity_from_the_list()
    {
        Network network = Topologies.Mesh(6, 6, Capacities, seed: 1);

        Assert.Equal(Capacities, network.Links.Select(link => link.Capacity).Distinct().Order());
        Assert.All(network.Links.Chunk(2), circuit => Assert.Equal(circuit[0].Capacity, circuit[1].Capacity));
    }

    [Fact]
    public void Impossible_and_enormous_networks_are_refused()
    {
        Func<Network>[] calls =
        [
            () => Topologies.BarabasiAlbert(3, 3, Capacities, 1),
            () => Topologies.BarabasiAlbert(int.MaxValue, 2, Capacities, 1),
            () => Topologies.Waxman(10, double.NaN, 0.5, Capacities, 1),
            () => Topologies.Waxman(10, 0.1, 1.5, Capacities, 1),
            () => Topologies.Waxman(2000, 1e9, 1, Capacities, 1),
            () => Topologies.Mesh(1, 1, Capacities, 1),
            () => Topologies.Mesh(int.MaxValue, int.MaxValue, Capacities, 1),
            () => Topologies.Mesh(2, 2, [], 1),
            () => Topologies.Mesh(2, 2, [-1], 1),
            () => Topologies.BCube(2, int.MaxValue, Capacities, 1),
        ];

        Assert.All(calls, call => Assert.Throws<ArgumentException>(call));
    }

    private static IEnumerable<int> Neighbours(Network network, int node) =>
        network.Links.Where(link => link.Source == node).Select(link => link.Target);

    private static IEnumerable<int> Degrees(Network network) =>
        network.Links.CountBy(link => link.Source).OrderBy(count => count.Key).Select(count => count.Value);

    private static bool IsConnected(Network network)
    {
        ILookup<int, int> next = network.Links.ToLookup(link => link.Source, link => link.Target);
        HashSet<int> reached = [0];
        for (int[] frontier = [0]; frontier.Length > 0;)
        {
            frontier = [.. frontier.SelectMany(node => next[node]).Where(reached.Add)];
        }

        return reached.Count == network.Nodes.Count;
    }
}
