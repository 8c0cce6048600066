namespace Weir.Benchmarks;

/// <summary>Networks beyond any LP solver, timed against the yardstick.</summary>
internal static class LargeSuite
{
    private static readonly Job[] Jobs =
    [
        new("Kdl", Objective.Balance, 20_000),
        new("Kdl", Objective.Throughput, 1_200_000),
        new("ASN2k", Objective.Balance, 1_000_000),
        new("ASN2k", Objective.Throughput, 5_000_000),
    ];

    public static void Run(Bench bench)
    {
        Markdown.Table(
            $"Large networks (Y = {Markdown.Seconds(bench.Yardstick)})",
            "Network", "Objective", "Gap asked", "Gap proven", "Time", "In Y", "Memory");
        foreach (Job job in Jobs)
        {
            foreach (double gap in (double[])[1e-2, 1e-3])
            {
                Outcome weir = bench.Weir(job.Arguments, gap);
                Markdown.Row(
                    job.Name,
                    job.Goal,
                    Markdown.Percent(gap),
                    $"{100 * weir.Gap:G2}%",
                    Markdown.Seconds(weir.Seconds),
                    $"{weir.Seconds / bench.Yardstick:F3}",
                    $"{weir.Megabytes:F0} MB");
            }
        }
    }
}
