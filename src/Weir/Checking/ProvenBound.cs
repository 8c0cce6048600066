namespace Weir.Checking;

/// <summary>What a plan's prices prove about every possible plan, by weak duality.</summary>
internal static class ProvenBound
{
    /// <summary>
    /// (Σ offered × distance + Σ background × price) / Σ capacity × price, over demands that have a path.
    /// </summary>
    public static double OnPeak(Network network, Demand[] demands, Plan plan, double[] distances)
    {
        double paid = 0, rent = 0;
        foreach ((double capacity, double background, double price) in Capacities(network, plan))
        {
            (paid, rent) = (paid + (background * price), rent + (capacity * price));
        }

        for (int demand = 0; demand < demands.Length; demand++)
        {
            paid += double.IsFinite(distances[demand]) ? demands[demand].Rate * distances[demand] : 0;
        }

        return rent > 0 ? paid / rent : 0;
    }

    /// <summary>Σ max(0, capacity − background) × price + Σ offered × max(0, weight − distance).</summary>
    public static double OnThroughput(Network network, Demand[] demands, Plan plan, double[] distances)
    {
        double bound = Capacities(network, plan).Sum(each => Math.Max(0, each.Capacity - each.Background) * each.Price);
        for (int demand = 0; demand < demands.Length; demand++)
        {
            bound += demands[demand].Rate * Math.Max(0, demands[demand].Weight - distances[demand]);
        }

        return bound;
    }

    /// <summary>
    /// Each capacity once. A half-duplex circuit takes the higher of its two prices, which keeps the proof.
    /// </summary>
    private static IEnumerable<(double Capacity, double Background, double Price)> Capacities(
        Network network, Plan plan)
    {
        for (int link = 0; link < network.Links.Count; link++)
        {
            int other = network.SharerOf(link);
            double capacity = network.CapacityOf(link), background = network.Links[link].Background;
            double price = PriceDistances.PriceOf(plan, link);
            if (capacity > 0 && other < link)
            {
                background += other < 0 ? 0 : network.Links[other].Background;
                price = other < 0 ? price : Math.Max(price, PriceDistances.PriceOf(plan, other));
                yield return (capacity, background, price);
            }
        }
    }
}
