namespace Weir.Checking;

/// <summary>What a plan's prices prove about every possible plan, by weak duality.</summary>
internal static class ProvenBound
{
    /// <summary>
    /// (Σ offered × distance + Σ background × price) / Σ capacity × price, over demands that have a path.
    /// </summary>
    public static double OnPeak(Network network, Demand[] demands, double[] prices, double[] distances)
    {
        double paid = Prices.Total(network, prices, Prices.Background);
        double rent = Prices.Total(network, prices, (own, link) => own.CapacityOf(link));
        for (int position = 0; position < demands.Length; position++)
        {
            paid += double.IsFinite(distances[position]) ? demands[position].Rate * distances[position] : 0;
        }

        return rent > 0 ? paid / rent : 0;
    }

    /// <summary>Σ room × price + Σ offered × max(0, weight − distance).</summary>
    public static double OnThroughput(Network network, Demand[] demands, double[] prices, double[] distances)
    {
        double bound = Prices.Total(network, prices, Prices.Room);
        for (int position = 0; position < demands.Length; position++)
        {
            bound += demands[position].Rate * Math.Max(0, demands[position].Weight - distances[position]);
        }

        return bound;
    }
}
