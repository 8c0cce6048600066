using System.Diagnostics;
using Weir.Formats;
using static Weir.Benchmarks.Markdown;

namespace Weir.Benchmarks;

/// <summary>The work around the solver: how it grows with the demands, and the whole command.</summary>
internal static class FilesSuite
{
    private const int Fewer = 50_000, Turns = 11;

    public static void Run(Bench bench)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("weir-");
        string plan = Path.Join(folder.FullName, "plan.json");
        Table(
            $"From {Fewer:N0} demands on Kdl to ten times as many",
            "Step",
            "Time",
            "At 10×",
            "Ratio",
            "Allocated",
            "At 10×",
            "Ratio");
        Network network = NetworkFile.Read(Job.Data("nodelink/Kdl.json"));
        foreach ((Step small, Step large) in Steps(network, Fewer, folder).Zip(Steps(network, 10 * Fewer, folder)))
        {
            (Cost few, Cost many) = Compare(small.Work, large.Work);
            Row(
                small.Name,
                Seconds(few.Seconds),
                Seconds(many.Seconds),
                $"{many.Seconds / few.Seconds:F1}×",
                $"{few.Bytes / 1e6:F1} MB",
                $"{many.Bytes / 1e6:F1} MB",
                $"{many.Bytes / few.Bytes:F1}×");
        }

        double yardstick = bench.Yardstick;
        Table($"The whole command, plan file included. Y = {Seconds(yardstick)}", "Network", "Time", "In Y");
        foreach (string[] inputs in (string[][])
        [
            [Job.Data("repetita/rf1239.graph"), Job.Data("repetita/rf1239.demands")],
            [Job.Data("nodelink/Kdl.json"), "--gravity", "1200000"],
            [Job.Data("nodelink/ASN2k.json"), "--gravity", "1200000"],
        ])
        {
            double seconds = Bench.Median(
                Enumerable.Range(0, bench.Runs).Select(
                    _ => Child.Run(bench.WeirProgram, ["plan", .. inputs, "-o", plan]).Seconds));
            Row(Path.GetFileNameWithoutExtension(inputs[0]), Seconds(seconds), $"{seconds / yardstick:F3}");
        }

        folder.Delete(recursive: true);
    }

    private static Step[] Steps(Network network, int count, DirectoryInfo folder)
    {
        (string table, string file) =
            (Path.Join(folder.FullName, $"{count}.csv"), Path.Join(folder.FullName, $"{count}.json"));
        IReadOnlyList<Demand> demands = RandomGravity.Demands(network, 1_200_000, count, seed: 1);
        Plan plan = Planner.Solve(network, demands, new PlanOptions { Gap = 0.05 });
        DemandFile.Write(table, network, demands);
        return
        [
            new("Read the demands", () => DemandFile.Read(table, network)),
            new("Write the plan", () => PlanFile.Write(file, plan)),
            new("Read the plan", () => PlanFile.Read(file)),
            new("Check it", () => Checker.Check(network, demands, plan)),
        ];
    }

    /// <summary>
    /// The median of each. They take turns, so that a change in the machine's speed falls on both. The first runs are
    /// for the JIT.
    /// </summary>
    private static (Cost Few, Cost Many) Compare(Action few, Action many)
    {
        for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < 2;)
        {
            few();
        }

        (Cost Few, Cost Many)[] runs = [.. Enumerable.Range(0, Turns).Select(_ => (Measure(few), Measure(many)))];
        static Cost Median(IEnumerable<Cost> costs) => costs.OrderBy(cost => cost.Seconds).ElementAt(Turns / 2);
        return (Median(runs.Select(run => run.Few)), Median(runs.Select(run => run.Many)));
    }

    private static Cost Measure(Action work)
    {
        GC.Collect();
        (long start, long before) = (Stopwatch.GetTimestamp(), GC.GetTotalAllocatedBytes(precise: true));
        work();
        double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        return new Cost(seconds, GC.GetTotalAllocatedBytes(precise: true) - before);
    }

    private sealed record Step(string Name, Action Work);

    private sealed record Cost(double Seconds, double Bytes);
}
