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
            $"Tables: 200,000 demands. Y = {Seconds(yardstick)}",
            "Network", "Size", "Default", "Alg. 3", "Greedy", "Default ÷ greedy", "Alg. 3 ÷ greedy",
            "Alg. 3's loss in rounding", "Default's gap", "Time", "÷ Y", "Memory");
        var points = new List<Point>();
        foreach ((string name, Func<TableInstance> make) in Networks)
        {
            using TableInstance instance = make();
            Plan unlimited = Solve(bench, instance, [], out _);
            foreach (int size in Sizes)
            {
                string[] limit = ["--table-size", $"{size}"];
                Plan own = Solve(bench, instance, limit, out double megabytes);
                Plan third = Solve(bench, instance, [.. limit, "--method", "alg3"], out _);
                Plan greedy = Solve(bench, instance, [.. limit, "--method", "greedy"], out _);
                var point = new Point(
                    name, size, own.Value / unlimited.Value, third.Value / unlimited.Value,
                    greedy.Value / unlimited.Value, 1 - (third.Value / third.Fractional!.Value), own.Gap);
                points.Add(point);
                Row(
                    name, $"{size:N0}", $"{point.Own:0.00%}", $"{point.Third:0.00%}", $"{point.Greedy:0.00%}",
                    $"{point.Own / point.Greedy:F2}", $"{point.Third / point.Greedy:F2}", $"{point.Loss:0.00%}",
                    $"{own.Gap:0.00%}", $"{own.SolveSeconds:F1} s", $"{own.SolveSeconds / yardstick:F2}",
                    $"{megabytes:F0} MB");
            }
        }

        BesideThePaper(points);
    }

    /// <summary>The default method against Algorithm 3 as the paper would run it, on a general solver.</summary>
    public static void Race(Bench bench)
    {
        Table($"Tables of {RaceSize:N0}: time", "Network", "Default", "Algorithm 3 on HiGHS", "Its memory", "Ratio");
        foreach ((string name, Func<TableInstance> make) in Networks)
        {
            using TableInstance instance = make();
            double own = Solve(bench, instance, ["--table-size", $"{RaceSize}"], out _).SolveSeconds;
            Outcome peer = Algorithm3Peer.Run(instance, RaceSize, Patience * own);
            Row(
                name, Seconds(own), peer.AtLeast + Seconds(peer.Seconds), $"{peer.Megabytes:F0} MB",
                $"{peer.AtLeast}{peer.Seconds / own:F1}×");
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
        Row("Most loss in rounding", "under 1%", $"{points.Max(at => at.Loss):0.00%}", $"{points.Max(at => at.Gap):0.00%}");
    }

    /// <summary>Each method's share of the unlimited flow, Algorithm 3's loss and the default's gap.</summary>
    private sealed record Point(
        string Network, int Size, double Own, double Third, double Greedy, double Loss, double Gap);
}
