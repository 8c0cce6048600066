using Weir.Formats;

namespace Weir.Benchmarks;

/// <summary>Single paths on the public networks.</summary>
internal static class SinglePathSuite
{
    private const int Flows = 10_000;

    private static readonly string[] Networks =
        ["Geant2012", "synth50", "rf3967", "rf1755", "rf1221", "UsCarrier", "Cogentco", "rf6461", "rf3257", "rf1239"];

    public static void Run(Bench bench)
    {
        Markdown.Table("Single-path balance", "Network", "Above the split optimum", "Time", "Against the split plan");
        foreach (Job job in Networks.Select(name => new Job(name, Objective.Balance)))
        {
            Outcome split =
                bench.Weir(job.Arguments, 1e-3), single = bench.Weir([.. job.Arguments, "--single-path"], 1e-3);
            double optimum = bench.PlanOf([.. job.Arguments, "--gap", "1e-6"]).Bound;
            Markdown.Row(
                job.Name,
                $"{100 * ((single.Value / optimum) - 1):F2}%",
                Markdown.Seconds(single.Seconds),
                $"{single.Seconds / split.Seconds:F1}×");
        }

        Markdown.Table(
            $"{Flows:N0} ranged flows on rf1239, at `--gap 2%` (Y = {Markdown.Seconds(bench.Yardstick)})",
            "Peak at the floors", "Peak at the ceilings", "Admitted", "Gap proven", "Time", "In Y");
        foreach ((double floors, double ceilings) in ((double, double)[])[(0.6, 3), (1.5, 4), (3, 3)])
        {
            Overload(bench, floors, ceilings);
        }
    }

    /// <summary>Gravity traffic between random pairs, scaled to the least peaks that it would have if split.</summary>
    private static void Overload(Bench bench, double floors, double ceilings)
    {
        string graph = Job.Data("repetita/rf1239.graph");
        Network network = NetworkFile.Read(graph);
        IReadOnlyList<Demand> traffic = RandomGravity.Demands(network, 1000, Flows, seed: 1);
        double peak = Planner.Solve(network, traffic).Value;
        DirectoryInfo folder = Directory.CreateTempSubdirectory("weir-");
        string file = Path.Combine(folder.FullName, "flows.csv");
        try
        {
            DemandFile.Write(file, network, [.. traffic.Select(flow =>
                flow with { Rate = flow.Rate * ceilings / peak, MinRate = flow.Rate * floors / peak })]);
            string[] arguments = ["plan", graph, file, "--objective", "throughput", "--single-path"];
            Outcome weir = bench.Weir(arguments, 0.02);
            Markdown.Row(
                Markdown.Percent(floors),
                Markdown.Percent(ceilings),
                $"{bench.PlanOf([.. arguments, "--gap", "0.02"]).Demands.Count(flow => flow.Reason is null):N0}",
                $"{100 * weir.Gap:G2}%",
                Markdown.Seconds(weir.Seconds),
                $"{weir.Seconds / bench.Yardstick:F2}");
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
