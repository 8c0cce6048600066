using Weir.Formats;
using static Weir.Benchmarks.Markdown;

namespace Weir.Benchmarks;

/// <summary>The experiments of Ahani, Wiatr and Yuan, and larger ones. Every schedule is checked.</summary>
internal static class ScheduleSuite
{
    private const double Moderate = 1.3;
    private const int Instances = 10;
    private const int CutOffSeconds = 3;

    /// <summary>CGA is cut off after this many times the default method's time.</summary>
    private const int Patience = 40;

    private static readonly (int Nodes, int Circuits)[] Networks = [(6, 8), (11, 17), (22, 36)];

    private static readonly Dictionary<(int Nodes, int Count, int Seed), double> Factors = [];

    private static readonly string[] Baselines =
    [
        "tsa --slices 1x", "tsa --slices 2x", "tsa --slices 3x", "mfa", "cga", "mfa-cga", "rtsa-cga --gap 10%",
        "mfa-rtsa-cga --gap 10%",
    ];

    /// <summary>
    /// The default method runs on all the paper's ten instances of a row, and the others on the first few.
    /// </summary>
    public static void Run(Bench bench)
    {
        int missed = 0;
        Table(
            $"Schedules: failures / gap / seconds. Baselines have {bench.Samples} instances, "
                + $"and {CutOffSeconds} s for each",
            ["Nodes", "Transfers", "Deadlines", "default", "Phases", .. Baselines]);
        foreach (((int nodes, int circuits), int count) in
            Networks.SelectMany(network => new[] { 5, 10, 20, 50, 100 }.Select(count => (network, count))))
        {
            (TransferInstance Instance, double Tight)[] drawn = [.. Draw(nodes, circuits, count, Instances)];
            foreach (double ease in new[] { 1, Moderate })
            {
                Schedule[] By(string options, int instances) =>
                    [.. drawn.Take(instances).Select(
                        own => own.Instance.Solve(bench, ease * own.Tight, $"--unit 2 {options}", out _))];
                Schedule[] own = By("--gap 1%", Instances);
                Schedule[][] others = Array.ConvertAll(
                    Baselines, method => By($"--time-limit {CutOffSeconds} --method {method}", bench.Samples));
                missed += own.Where(
                    (schedule, at) => schedule.Value is null
                        && others.Any(other => other.ElementAtOrDefault(at)?.Value is not null)).Count();
                Row(
                [
                    $"{nodes}",
                    $"{count}",
                    ease == 1 ? "tight" : "moderate",
                    Cell(own, own),
                    $"{own.Average(schedule => schedule.Phases.Count):F0}",
                    .. others.Select(other => Cell(other, own)),
                ]);
            }
        }

        Console.WriteLine($"\nInstances on which a baseline found a schedule and the default did not: {missed}");
    }

    public static void Race(Bench bench)
    {
        double yardstick = bench.Yardstick;
        Table($"Schedules on 22 nodes: the worst of {Instances} instances. Y = "
            + $"{Seconds(yardstick)}", "Transfers", "Deadlines", "Gap proven", "Time", "In Y");
        (TransferInstance Instance, double Tight)[] drawn = [.. Draw(22, 36, 100, Instances)];
        foreach ((string name, double ease) in new[] { ("tight", 1), ("moderate", Moderate) })
        {
            Schedule[] all = Array.ConvertAll(
                drawn, own => own.Instance.Solve(bench, ease * own.Tight, "--unit 2", out _));
            double slowest = all.Max(schedule => schedule.SolveSeconds);
            Row(
                "100",
                name,
                $"{all.Max(schedule => schedule.Gap ?? 1):0.00%}",
                Seconds(slowest),
                $"{slowest / yardstick:F2}");
        }

        Table("Schedules of 50 transfers on 22 nodes", "Deadlines", "Default", "CGA", "Ratio");
        foreach ((TransferInstance instance, double tight) in Draw(22, 36, 50, bench.Samples))
        {
            foreach ((string name, double ease) in new[] { ("tight", 1), ("moderate", Moderate) })
            {
                double own = instance.Solve(bench, ease * tight, "--unit 2", out _).SolveSeconds;
                double paper = instance.Solve(
                    bench, ease * tight, $"--unit 2 --method cga --time-limit {Patience * own}", out _).SolveSeconds;
                string more = paper >= Patience * own ? "> " : "";
                Row(name, Seconds(own), more + Seconds(paper), $"{more}{paper / own:F0}×");
            }
        }
    }

    /// <summary>Geant2012 with its own capacities, and with the paper's.</summary>
    public static void RunLarge(Bench bench)
    {
        double yardstick = bench.Yardstick;
        Network real = NetworkFile.Read(Job.Data("repetita/Geant2012.graph"));
        var even = new Network(real.Nodes, real.Links.Select(link => link with { Capacity = 10 }));
        Table($"1,000 transfers on Geant2012, at 5%. Y = {Seconds(yardstick)}", "Capacities", "Unit", "Deadlines",
            "Gap proven", "Phases", "Time", "In Y", "Memory");
        foreach ((string name, TransferInstance instance) in
            new[] { ("its own", new TransferInstance(real, 1000, 1, 500, sizeScale: 1000)),
                ("10", new TransferInstance(even, 1000, 1, 2)) })
        {
            double tight = instance.TightFactor(within: 0.1, inUnits: false);
            foreach ((string deadlines, double? factor) in
                new (string, double?)[] { ("none", null), ("moderate", Moderate * tight), ("tight", tight) })
            {
                foreach (double? unit in new double?[] { null, instance.Unit })
                {
                    Schedule own = instance.Solve(
                        bench, factor, unit is null ? "--gap 5%" : $"--gap 5% --unit {unit}", out double megabytes);
                    Row(name, $"{unit}", deadlines, $"{own.Gap:0.00%}", $"{own.Phases.Count}",
                        $"{own.SolveSeconds:F1} s", $"{own.SolveSeconds / yardstick:F2}", $"{megabytes:F0} MB");
                }
            }
        }
    }

    private static IEnumerable<(TransferInstance, double)> Draw(int nodes, int circuits, int count, int instances)
    {
        for (int seed = 1; seed <= instances; seed++)
        {
            var instance = new TransferInstance(TransferInstance.Backbone(nodes, circuits), count, seed, unit: 2);
            if (!Factors.TryGetValue((nodes, count, seed), out double tight))
            {
                Factors[(nodes, count, seed)] = tight = instance.TightFactor(within: 0.02, inUnits: true);
            }

            yield return (instance, tight);
        }
    }

    /// <summary>Gaps are from the best bound that either schedule has, and only for the schedules found.</summary>
    private static string Cell(Schedule[] schedules, Schedule[] reference)
    {
        double[] gaps = [.. schedules.Zip(reference, (own, other) => 1 - (Math.Max(own.Bound, other.Bound) / own.Value))
            .OfType<double>()];
        string gap = gaps.Length == 0 ? "–" : $"{Math.Max(0, gaps.Average()):0.0%}";
        return $"{1 - ((double)gaps.Length / schedules.Length):0%} / {gap} / "
            + $"{schedules.Average(own => own.SolveSeconds):F1}";
    }
}
