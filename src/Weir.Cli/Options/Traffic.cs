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
        bool floors = false, utilities = false, weights = false, fair = options.Objective == Objective.Fair;
        foreach (ref Demand demand in demands.AsSpan())
        {
            floors |= demand.HasTerms && (demand.MinRate > 0 || demand.Priority != 1);
            utilities |= demand.Utility is not null;
            weights |= demand.Weight != 1 && demand.Utility is null;
        }

        return fair && weights && options.Method != PlanMethod.Wmmf
                ? "with --objective fair, a weight counts only where the utility is \"weighted\"."
            : fair ? null
            : floors && options is not { Objective: Objective.Throughput, MaxPaths: not null }
                ? "min_rate and priority are used only by --objective fair, and by throughput on few paths."
            : utilities ? "utility is used only by --objective fair."
            : null;
    }
}
