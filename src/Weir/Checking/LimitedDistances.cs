namespace Weir.Checking;

/// <summary>Shortest distances over the paths that keep to limits on hops and delay.</summary>
internal sealed class LimitedDistances(Link[] links, ILookup<int, int> leaving, int? maxHops)
{
    /// <summary>A sum of delays may pass its limit by this fraction.</summary>
    public const double Rounding = 1e-12;

    public bool Limits(Demand demand) => maxHops is not null || demand.MaxDelay is not null;

    /// <summary>
    /// Writes the distances of one source's demands. Paths are taken cheapest first, and one is dropped only if a
    /// cheaper one to its node has no more delay and no more hops.
    /// </summary>
    public void Measure(int source, int[] sent, Demand[] demands, double[] prices, double[] distances)
    {
        bool timed = sent.Any(position => demands[position].MaxDelay is not null);
        var kept = new Dictionary<int, List<(double Price, double Delay, int Hops)>>();
        var frontier = new PriorityQueue<int, (double Price, double Delay, int Hops)>([(source, (0, 0, 0))]);
        while (frontier.TryDequeue(out int node, out (double Price, double Delay, int Hops) path))
        {
            kept.TryAdd(node, []);
            if (kept[node].Exists(other => other.Delay <= path.Delay && other.Hops <= path.Hops))
            {
                continue;
            }

            kept[node].Add(path);
            foreach (int link in path.Hops == maxHops ? [] : leaving[node])
            {
                double delay = timed ? path.Delay + links[link].Delay : 0;
                frontier.Enqueue(
                    links[link].Target, (path.Price + prices[link], delay, maxHops is null ? 0 : path.Hops + 1));
            }
        }

        foreach (int position in sent)
        {
            distances[position] = kept.GetValueOrDefault(demands[position].Target, [])
                .Where(path => !(path.Delay > demands[position].MaxDelay * (1 + Rounding)))
                .Select(path => path.Price).FirstOrDefault(double.PositiveInfinity);
        }
    }
}
