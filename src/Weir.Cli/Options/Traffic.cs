using Weir.Formats;

namespace Weir.Cli;

/// <summary>What the options do to demands once they are read.</summary>
internal static class Traffic
{
    /// <summary>Multiplies the rates and the floors.</summary>
    public static void Scale(Demand[] demands, double scale)
    {
        for (int at = 0; at < demands.Length && scale != 1; at++)
        {
            double rate = demands[at].Rate * scale;
            demands[at] = Limits.IsAmount(rate)
                ? demands[at] with { Rate = rate, MinRate = demands[at].MinRate * scale }
                : throw new UsageException($"--scale {scale} takes a demand past the limit of 1e18 Mb/s.");
        }
    }

    /// <summary>
    /// Gives the demands the utilities that a history teaches, or makes them from it if there are none.
    /// </summary>
    public static Demand[] Learn(Demand[]? demands, TrafficSeries history, string path, ReadOptions options)
    {
        var learned = (Demand[])(demands is null ? history.Learn() : history.Learn(demands));
        if (history.Times == 1)
        {
            options.Note(path, "this history has one time only, so a pair's utility is all or nothing.");
        }

        if (learned.Count(demand => demand.Utility is null && demand.Rate > 0) is int unknown and > 0)
        {
            options.Note(
                path, $"it has nothing for {Wording.Count(unknown, "demand")}, whose utility stays the default.");
        }

        return learned;
    }

    /// <summary>Gives a utility to each demand that has none.</summary>
    public static void GiveUtility(Demand[] demands, Utility? utility)
    {
        for (int at = 0; at < demands.Length && utility is not null; at++)
        {
            demands[at] = demands[at].Utility is null ? demands[at] with { Utility = utility } : demands[at];
        }
    }

    /// <summary>A note of the columns that an objective does not use, or null.</summary>
    public static string? Unused(Demand[] demands, PlanOptions options)
    {
        bool classes =
            false, floorless = false, utilities = false, weights = false, fair = options.Objective == Objective.Fair;
        foreach (ref Demand demand in demands.AsSpan())
        {
            classes |= demand.HasTerms && demand.Priority != 1;
            floorless |= demand.MinRate == 0 && demand.Rate > 0;
            utilities |= demand.Utility is not null;
            weights |= demand.Weight != 1 && demand.Utility is null;
        }

        return fair && weights && options.Method != PlanMethod.Wmmf
                ? "with --objective fair, a weight counts only where the utility is \"weighted\"."
            : fair ? null
            : classes && options.Objective == Objective.Balance
                ? "balance carries every demand in full, so priority counts only where tables cannot hold them all."
            : classes && floorless
                ? "for throughput, priority is the order in which floors are met. Traffic without a min_rate counts "
                    + "by its weight alone; --objective fair serves whole classes in order."
            : utilities ? "utility is used only by --objective fair."
            : null;
    }
}
