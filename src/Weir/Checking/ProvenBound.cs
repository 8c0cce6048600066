namespace Weir.Checking;

/// <summary>What a plan's prices prove about every possible plan, by weak duality.</summary>
internal static class ProvenBound
{
    /// <summary>
    /// (Σ offered × distance + Σ background × price) / Σ capacity × price, over demands that have a path. Nor is
    /// the peak below any such demand over the width of its paths.
    /// </summary>
    public static double OnPeak(Network network, Demand[] demands, double[] prices, double[] distances, double[] widths)
    {
        double paid = Prices.Total(network, prices, Prices.Background), alone = 0;
        double rent = Prices.Total(network, prices, (own, link) => own.CapacityOf(link));
        for (int position = 0; position < demands.Length; position++)
        {
            if (double.IsFinite(distances[position]))
            {
                paid += demands[position].Rate * distances[position];
                alone = Math.Max(alone, demands[position].Rate / widths[position]);
            }
        }

        return Math.Max(alone, rent > 0 ? paid / rent : 0);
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

    /// <summary>
    /// Σ room × price + Σ gains, where a flow's gain is (weight − distance) × its ceiling, or its floor if that is
    /// negative. In each class, the flows with floors count from the top as far as the plan admits, and others only
    /// if they gain.
    /// </summary>
    public static double OnAdmitted(
        Network network, Demand[] demands, Plan plan, double[] prices, double[] distances, double[] widths)
    {
        double Gain(int position) => (demands[position].Weight - distances[position]) is double margin && margin > 0
            ? margin * Math.Min(demands[position].Rate, widths[position])
            : margin * demands[position].Floor;
        bool IsAdmitted(int position) => demands[position].Floor > 0 && plan.Table.Rates[position] > 0;
        bool HasFloor(int position) =>
            demands[position].Floor > 0 && demands[position].Source != demands[position].Target;
        double bound = Prices.Total(network, prices, Prices.Room);
        foreach (IGrouping<int, int> group in Enumerable.Range(0, demands.Length)
            .Where(position => double.IsFinite(distances[position]))
            .Where(position => IsAdmitted(position) || demands[position].Floor <= widths[position])
            .GroupBy(position => HasFloor(position) ? demands[position].Priority : -1))
        {
            int admitted = group.Key < 0 ? 0 : group.Count(IsAdmitted);
            bound += group.Select(Gain).OrderDescending().Where((gain, rank) => gain > 0 || rank < admitted).Sum();
        }

        return bound;
    }
}
