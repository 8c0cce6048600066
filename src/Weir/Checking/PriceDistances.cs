namespace Weir.Checking;

/// <summary>
/// The shortest distance of every demand under a plan's prices, by Dijkstra's method as in any textbook.
/// </summary>
internal static class PriceDistances
{
    /// <summary>One distance per demand; infinity where no path of links that are up exists.</summary>
    public static double[] Of(Network network, Demand[] demands, Plan plan, Faults faults)
    {
        var leaving = network.Nodes.Select(_ => new List<(int Target, double Price)>()).ToArray();
        for (int link = 0; link < network.Links.Count; link++)
        {
            if (PriceOf(plan, link) != plan.Links[link].Price)
            {
                faults.Add($"{Names.Link(plan, link)} has the price {plan.Links[link].Price}, which proves nothing.");
            }

            if (network.CapacityOf(link) > 0)
            {
                leaving[network.Links[link].Source].Add((network.Links[link].Target, PriceOf(plan, link)));
            }
        }

        double[] distances = new double[demands.Length];
        var bySource = Enumerable.Range(0, demands.Length).GroupBy(position => demands[position].Source);
        Parallel.ForEach(bySource, fromSource =>
        {
            double[] distance = From(fromSource.Key, leaving);
            foreach (int position in fromSource)
            {
                distances[position] = distance[demands[position].Target];
            }
        });
        return distances;
    }

    /// <summary>The link's price, or zero in place of one that could prove nothing.</summary>
    public static double PriceOf(Plan plan, int link) =>
        plan.Links[link].Price is double price and >= 0 and < 1e200 ? price : 0;

    private static double[] From(int source, List<(int Target, double Price)>[] leaving)
    {
        double[] distance = new double[leaving.Length];
        Array.Fill(distance, double.PositiveInfinity);
        distance[source] = 0;
        var frontier = new PriorityQueue<int, double>([(source, 0)]);
        while (frontier.TryDequeue(out int node, out double length))
        {
            if (length > distance[node])
            {
                continue;
            }

            foreach ((int target, double price) in leaving[node])
            {
                if (length + price < distance[target])
                {
                    frontier.Enqueue(target, distance[target] = length + price);
                }
            }
        }

        return distance;
    }
}
