namespace Weir.Checking;

/// <summary>Prices as a plan states them, and what the network's capacity costs at them.</summary>
internal static class Prices
{
    /// <summary>The price of each link, with zero and a fault in place of one that could prove nothing.</summary>
    public static double[] Sound(IReadOnlyList<PlannedLink> links, IEnumerable<double> stated, Faults faults)
    {
        double[] prices = [.. stated];
        for (int link = 0; link < prices.Length; link++)
        {
            if (prices[link] is not (>= 0 and < 1e200))
            {
                faults.Add($"{Names.Link(links, link)} has the price {prices[link]}, which proves nothing.");
                prices[link] = 0;
            }
        }

        return prices;
    }

    /// <summary>What a link's background load leaves of its capacity, or zero.</summary>
    public static double Room(Network network, int link) =>
        Math.Max(0, network.CapacityOf(link) - Background(network, link));

    /// <summary>The background load that counts against a link's capacity.</summary>
    public static double Background(Network network, int link) => network.Links[link].Background
        + (network.SharerOf(link) is int other and >= 0 ? network.Links[other].Background : 0);

    /// <summary>
    /// Σ amount × price over the links that are up. A half-duplex circuit counts once, at the higher of its two
    /// prices, which keeps the proof.
    /// </summary>
    public static double Total(Network network, double[] prices, Func<Network, int, double> amount) =>
        Enumerable.Range(0, prices.Length)
            .Where(link => network.CapacityOf(link) > 0 && network.SharerOf(link) < link)
            .Sum(link => amount(network, link)
                * Math.Max(prices[link], network.SharerOf(link) is int other and >= 0 ? prices[other] : 0));
}
