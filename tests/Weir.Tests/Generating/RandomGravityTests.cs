namespace Weir.Tests.Generating;

public sealed class RandomGravityTests
{
    private static readonly Network Square = Topologies.Mesh(2, 2, [10], seed: 1);

    [Fact]
    public void Every_pair_gets_the_product_of_its_masses()
    {
        var rate = RandomGravity.Demands(Square, 600, seed: 3).ToDictionary(d => (d.Source, d.Target), d => d.Rate);

        Assert.Equal(12, rate.Count);
        Assert.Equal(600, rate.Values.Sum(), 1e-9);
        Assert.Equal(rate[(0, 1)] * rate[(2, 3)], rate[(0, 3)] * rate[(2, 1)], 1e-9);
    }

    [Fact]
    public void The_seed_decides_the_traffic()
    {
        Assert.Equal(RandomGravity.Demands(Square, 1, pairs: 5, seed: 3), RandomGravity.Demands(Square, 1, 5, 3));
        Assert.NotEqual(RandomGravity.Demands(Square, 1, seed: 3), RandomGravity.Demands(Square, 1, seed: 4));
    }

    [Fact]
    public void Choosing_all_pairs_is_the_full_matrix() => Assert.Equal(
        RandomGravity.Demands(Square, 600, seed: 3),
        RandomGravity.Demands(Square, 600, pairs: 12, seed: 3),
        (full, chosen) => full with { Rate = chosen.Rate } == chosen && Math.Abs(full.Rate - chosen.Rate) < 1e-9);

    [Fact]
    public void A_few_pairs_can_be_drawn_from_a_network_too_large_for_all()
    {
        var demands = RandomGravity.Demands(Topologies.Mesh(100, 100, [10], seed: 1), 600, pairs: 50, seed: 3);

        Assert.Equal(50, demands.Where(d => d.Source != d.Target).DistinctBy(d => (d.Source, d.Target)).Count());
        Assert.Equal(600, demands.Sum(demand => demand.Rate), 1e-9);
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(1, 13)]
    [InlineData(-1, 1)]
    public void Impossible_traffic_is_refused(double total, int pairs) =>
        Assert.Throws<ArgumentException>(() => RandomGravity.Demands(Square, total, pairs, seed: 1));
}
