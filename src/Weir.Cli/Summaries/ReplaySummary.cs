using Weir.Formats;

namespace Weir.Cli;

/// <summary>What <c>simulate --plan</c> prints.</summary>
internal static class ReplaySummary
{
    public static void Write(Replay replay, Page page)
    {
        page.Heading($"{Figures.Percent(replay.Excess)} of the traffic was in excess of its reservation: "
            + $"{Figures.Rate(replay.Pairs.Sum(pair => pair.Excess))} on average.");
        page.Line($"Reservations covered their traffic {Figures.Percent(replay.Pairs.Average(pair => pair.Covered))} "
            + $"of the time, and {Figures.Percent(replay.Pairs.Min(pair => pair.Covered))} for the worst-off pair.");
        page.Line($"Replayed {Wording.Count(replay.Times, "time")} of {Wording.Count(replay.Pairs.Count, "pair")}. "
            + $"The traffic within reservations peaked at {Figures.Percent(replay.Peak)} utilisation.");
        List<string[]> rows = [["Pair", "Reserved", "Mean traffic", "Mean excess", "Covered"]];
        foreach (int position in LinkRanking.Top(replay.Pairs.Count, pair => replay.Pairs[pair].Excess))
        {
            ReplayedPair pair = replay.Pairs[position];
            rows.Add(
            [
                $"{pair.Source} → {pair.Target}",
                Figures.Rate(pair.Reserved),
                Figures.Rate(pair.Offered),
                Figures.Rate(pair.Excess),
                Figures.Percent(pair.Covered),
            ]);
        }

        if (rows.Count > 1)
        {
            page.Heading("Most in excess");
            page.Table(rows);
        }
    }
}
