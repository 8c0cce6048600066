using Weir.Tables;

namespace Weir.Planning;

/// <summary>
/// Plans for throughput at one table size after another. Nodes that have a size of their own keep it.
/// </summary>
internal static class SizeSweeper
{
    private const int UsualSizes = 6;

    /// <param name="network">The network.</param>
    /// <param name="demands">The demands.</param>
    /// <param name="options">The options for each size. A time limit is for each, too.</param>
    /// <param name="sizes">The sizes; by default round ones up to the most that any node can use.</param>
    /// <param name="cancellation">Ends the size in hand, and skips the rest.</param>
    public static SizeSweep Run(
        Network network, Demand[] demands, PlanOptions options, int[]? sizes, CancellationToken cancellation)
    {
        Plan Solve(PlanOptions own) => Planner.SolveOwned(network, demands, own, null, cancellation);
        Plan unlimited = Solve(options with { TableSize = null, Method = PlanMethod.Default });
        var sweep = new SizeSweep([], PointOf(network, unlimited));
        int most = sweep.Unlimited.Entries.Where((_, node) => network.Nodes[node].TableSize is null).Append(1).Max();
        bool warm = options is { Method: PlanMethod.Default, MaxPaths: null } && !options.Admits(demands);
        foreach (int size in (sizes ?? RoundSizes(most)).Distinct().Order()
            .TakeWhile(_ => !cancellation.IsCancellationRequested))
        {
            SizePoint point = PointOf(
                network, Solve(options with { TableSize = size, Start = warm ? unlimited : null }));

            // What fits a smaller table fits this one.
            sweep.Points.Add(warm && sweep.Points is [.., var last] && last.Value > point.Value
                ? last with
                {
                    TableSize = size,
                    Bound = Math.Max(point.Bound, last.Value),
                    SolveSeconds = point.SolveSeconds
                }
                : point);
        }

        return sweep;
    }

    /// <summary>The last few of 1, 2, 5, 10, 20 and so on that are below a size, and that size.</summary>
    private static int[] RoundSizes(int most) =>
    [
        .. Enumerable.Range(0, 27).Select(step => (int)Math.Pow(10, step / 3) * ((int[])[1, 2, 5])[step % 3])
            .Where(size => size < most).TakeLast(UsualSizes - 1),
        most,
    ];

    private static SizePoint PointOf(Network network, Plan plan) =>
        new(plan.TableSize, plan.Value, plan.Bound, plan.Table.Rates.Sum(), TableUse.Of(network, plan.Table))
        {
            SolveSeconds = plan.SolveSeconds,
        };
}
