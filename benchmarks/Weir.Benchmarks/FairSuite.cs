using Weir.Formats;

namespace Weir.Benchmarks;

/// <summary>Fairness: Chou and Lin's experiment, and speed and accuracy beside their exact method.</summary>
internal static class FairSuite
{
    private static readonly PlanMethod[] Allocations = [PlanMethod.Default, PlanMethod.Ummf, PlanMethod.Wmmf];

    // The figures that the paper's text gives, in percent and in the order of the allocations.
    private static readonly Dictionary<int, double[]> PaperUtility = new()
    {
        [500] = [56.84, 37.87, 19.12],
        [1000] = [87.63, 75.99, 69.89],
    };

    private static readonly Dictionary<int, double[]> PaperExcess = new() { [1000] = [15.56, 24.69, 32.48] };

    public static void Run(Bench bench)
    {
        Abilene();
        Markdown.Table(
            "Fairness beside the level-by-level LP, at `--scale 3`",
            "Network", "Weir", "LP", "Ratio", "Demands within 1%", "Worst");
        BesideLp(bench, new Job("Geant2012", Objective.Fair));
        BesideLp(bench, new Job("rf1755", Objective.Fair));
        Kdl(bench);
    }

    private static void Abilene()
    {
        string[] names = ["MP_UMMF", "UMMF", "WMMF"];
        Markdown.Table(
            "Abilene: reservations learned from one week and replayed on the next (the paper's figures in brackets)",
            ["Links", .. names.Select(name => $"Lowest utility, {name}"), .. names.Select(name => $"Excess, {name}")]);
        Network abilene = NetworkFile.Read(Job.Data("abilene/links.csv"));
        IReadOnlyList<Demand> demands = SeriesFile.Read(Job.Data("abilene/week-2004-03-01.csv.gz"), abilene).Learn();
        TrafficSeries later = SeriesFile.Read(Job.Data("abilene/week-2004-03-08.csv.gz"), abilene);
        for (int capacity = 500; capacity <= 1000; capacity += 100)
        {
            var network = new Network(abilene.Nodes, abilene.Links.Select(link => link with { Capacity = capacity }));
            Plan[] plans = Array.ConvertAll(Allocations, method =>
                Planner.Solve(network, demands, new PlanOptions { Objective = Objective.Fair, Method = method }));
            IEnumerable<string> Cells(Func<Plan, double> figure, double[]? paper) => plans.Select((plan, at) =>
                $"{100 * figure(plan):F2}%" + (paper is null ? "" : $" ({paper[at]:F2}%)"));
            Markdown.Row(
            [
                $"{capacity:N0} Mb/s",
                .. Cells(plan => plan.Value, PaperUtility.GetValueOrDefault(capacity)),
                .. Cells(
                    plan => Simulator.Replay(network, plan, later).Excess, PaperExcess.GetValueOrDefault(capacity)),
            ]);
        }
    }

    private static void BesideLp(Bench bench, Job job)
    {
        Outcome weir = bench.Weir(job.Arguments, 1e-3);
        Plan exact = bench.PlanOf([.. job.Arguments, "--method", "lp"]);
        double[] errors =
        [
            .. bench.PlanOf(job.Arguments).Demands.Zip(exact.Demands, (own, best) =>
                Math.Abs((own.Utility!.Value / best.Utility!.Value) - 1)),
        ];
        Markdown.Row(
            job.Name,
            Markdown.Seconds(weir.Seconds),
            Markdown.Seconds(exact.SolveSeconds),
            $"{exact.SolveSeconds / weir.Seconds:0.#}×",
            $"{100.0 * errors.Count(error => error <= 0.01) / errors.Length:0.##}%",
            $"{100 * errors.Max():G2}%");
    }

    private static void Kdl(Bench bench)
    {
        Markdown.Table(
            $"Fairness on Kdl, at `--gap 1%` (Y = {Markdown.Seconds(bench.Yardstick)})",
            "Gap proven", "Time", "In Y", "Memory");
        Outcome weir = bench.Weir(new Job("Kdl", Objective.Fair, 1_200_000).Arguments, 0.01);
        Markdown.Row(
            $"{100 * weir.Gap:G2}%",
            Markdown.Seconds(weir.Seconds),
            $"{weir.Seconds / bench.Yardstick:F2}",
            $"{weir.Megabytes:F0} MB");
    }
}
