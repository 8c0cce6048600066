using static Weir.Benchmarks.Markdown;

namespace Weir.Benchmarks;

/// <summary>The experiments of Cohen, Lewin-Eytan, Naor and Raz, at their full size. Every plan is checked.</summary>
internal static class TablesSuite
{
    private const int RaceSize = 2000;

    /// <summary>HiGHS is cut off after this many times the default method's time.</summary>
    private const int Patience = 12;

    private static readonly int[] Sizes = [500, 1000, 2000, 5000, 10_000];

    private static readonly (string Name, Func<TableInstance> Make)[] Networks =
    [
        ("Barabási–Albert", TableInstance.BarabasiAlbert), ("BCube", TableInstance.BCube), ("Mesh", TableInstance.Mesh),
    ];

    public static void Run(Bench bench)
    {
        double yardstick = bench.Yardstick;
        Table(
            $"Tables: the default method on 200,000 demands. Y = {Seconds(yardstick)}",
            "Network", "Size", "Gap proven", "Time", "In Y", "Memory");
        var carried = new Dictionary<(string, int), (double Value, double Gap)>();
        ForEachNetwork((name, instance) => Array.ForEach(Sizes, size =>
        {
            Plan own = Solve(bench, instance, ["--table-size", $"{size}"], out double megabytes);
            carried[(name, size)] = (own.Value, own.Gap);
            Row(
                name, $"{size:N0}", $"{own.Gap:0.000%}", $"{own.SolveSeconds:F1} s",
                $"{own.SolveSeconds / yardstick:F2}", $"{megabytes:F0} MB");
        }));

        Table(
            "Tables: share of the unlimited flow",
            "Network", "Size", "Default", "Alg. 3", "Greedy", "Default ÷ greedy", "Alg. 3's loss in rounding");
        var points = new List<Point>();
        ForEachNetwork((name, instance) =>
        {
            double unlimited = Solve(bench, instance, [], out _).Value;
            foreach (int size in Sizes)
            {
                Plan By(string method) =>
                    Solve(bench, instance, ["--table-size", $"{size}", "--method", method], out _);
                ((double own, double gap), Plan third) = (carried[(name, size)], By("alg3"));
                var point = new Point(
                    name, size, own / unlimited, third.Value / unlimited, By("greedy").Value / unlimited,
                    1 - (third.Value / third.Fractional!.Value), gap);
                points.Add(point);
                Row(
                    name, $"{size:N0}", $"{point.Own:0.000%}", $"{point.Third:0.000%}", $"{point.Greedy:0.000%}",
                    $"{point.Own / point.Greedy:F2}", $"{point.Loss:0.00%}");
            }
        });
        BesideThePaper(points);
    }

    /// <summary>The default method against Algorithm 3 as the paper would run it, on a general solver.</summary>
    public static void Race(Bench bench)
    {
        Table($"Tables of {RaceSize:N0}: time", "Network", "Default", "Algorithm 3 on HiGHS", "Its memory", "Ratio");
        ForEachNetwork((name, instance) =>
        {
            double own = Solve(bench, instance, ["--table-size", $"{RaceSize}"], out _).SolveSeconds;
            Outcome peer = Algorithm3Peer.Run(instance, RaceSize, Patience * own);
            Row(
                name, Seconds(own), peer.AtLeast + Seconds(peer.Seconds), $"{peer.Megabytes:F0} MB",
                $"{peer.AtLeast}{peer.Seconds / own:F1}×");
        });
    }

    private static void ForEachNetwork(Action<string, TableInstance> run)
    {
        foreach ((string name, Func<TableInstance> make) in Networks)
        {
            using TableInstance instance = make();
            run(name, instance);
        }
    }

    private static Plan Solve(Bench bench, TableInstance instance, string[] options, out double megabytes)
    {
        Plan plan = bench.PlanOf(["plan", .. instance.Files, "--objective", "throughput", .. options], out megabytes);
        return Checker.Check(instance.Network, instance.Demands, plan).Faults is [string fault, ..]
            ? throw new InvalidOperationException(fault)
            : plan;
    }

    private static void BesideThePaper(List<Point> points)
    {
        void Line(string figure, string paper, Func<Func<Point, double>, string> ours) =>
            Row(figure, paper, ours(point => point.Third), ours(point => point.Own));
        string Least(Func<Point, double> share, int size) => $"{points.Where(at => at.Size == size).Min(share):0.0%}";
        string Gain(Func<Point, double> share, int network) =>
            $"{points.Where(at => at.Network == Networks[network].Name).Max(at => share(at) / at.Greedy):F2}×";
        Table("Beside the paper", "Figure", "Paper", "Our Algorithm 3", "Default");
        Line("Least share of the unlimited flow, 1,000 entries", "over 25%", share => Least(share, 1000));
        Line("The same, 5,000 entries", "over 75%", share => Least(share, 5000));
        Line("The same, 10,000 entries", "85%", share => Least(share, 10_000));
        Line("Most gain over greedy, Barabási–Albert", "2.5×", share => Gain(share, 0));
        Line("The same, BCube", "1.7×", share => Gain(share, 1));
        Line("Points at which greedy is better", "1", share => $"{points.Count(at => share(at) < at.Greedy)}");
        Line("Points at which Algorithm 3 is better", "", share => $"{points.Count(at => share(at) < at.Third)}");
        Row(
            "Most loss in rounding",
            "under 1%",
            $"{points.Max(at => at.Loss):0.00%}",
            $"{points.Max(at => at.Gap):0.00%}");
    }

    /// <summary>Each method's share of the unlimited flow, Algorithm 3's loss and the default's gap.</summary>
    private sealed record Point(
        string Network, int Size, double Own, double Third, double Greedy, double Loss, double Gap);
}
