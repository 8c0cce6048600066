namespace Weir.Checking;

/// <summary>The most that each demand's paths can hold, when it may have only so many.</summary>
internal static class PathWidths
{
    /// <summary>That number of times its widest path; or infinity for all, if the plan has no such limit.</summary>
    public static double[] Of(Network network, Demand[] demands, Plan plan, Func<int, bool> usable)
    {
        double[] widths = new double[demands.Length];
        Array.Fill(widths, double.PositiveInfinity);
        if (plan.MaxPaths is not int paths)
        {
            return widths;
        }

        double WidthOf(int link) =>
            plan.Objective == Objective.Balance ? network.CapacityOf(link) : Prices.Room(network, link);
        var leaving = network.Links.Index().Where(link => usable(link.Index))
            .ToLookup(link => link.Item.Source, link => (link.Item.Target, WidthOf(link.Index)));
        foreach (var sent in Enumerable.Range(0, demands.Length).GroupBy(position => demands[position].Source))
        {
            var widest = new Dictionary<int, double>();
            var frontier = new PriorityQueue<int, double>([(sent.Key, double.NegativeInfinity)]);
            while (frontier.TryDequeue(out int node, out double negated))
            {
                foreach ((int target, double width) in widest.TryAdd(node, -negated) ? leaving[node] : [])
                {
                    frontier.Enqueue(target, Math.Max(negated, -width));
                }
            }

            foreach (int position in sent)
            {
                widths[position] = paths * widest.GetValueOrDefault(demands[position].Target);
            }
        }

        return widths;
    }
}
