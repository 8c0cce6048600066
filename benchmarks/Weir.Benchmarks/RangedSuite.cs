namespace Weir.Benchmarks;

/// <summary>Akin and Korkmaz's experiments: every method on the same seeded networks and flows.</summary>
internal static class RangedSuite
{
    private const int Runs = 100;
    private static readonly int[] FlowCounts = [3, 6, 9, 12, 15];

    // The exact method has this long for each run. Where it does not finish, no optimum is known.
    private static readonly TimeSpan ExactLimit = TimeSpan.FromSeconds(1);

    private static readonly Experiment[] Experiments =
    [
        new(0, 5, 10), new(0, 10, 20), new(3, 10, 20), new(5, 10, 20), new(3, 10, 30), new(5, 30, 60),
    ];

    private static readonly (string Name, PlanMethod Method, int Alpha)[] Methods =
    [
        ("Default", PlanMethod.Default, 0), ("Exact", PlanMethod.Exact, 0), ("Greedy", PlanMethod.Greedy, 0),
        ("Bounded", PlanMethod.BoundedGreedy, 0), ("GAP", PlanMethod.Gap, 0), ("Rand(3)", PlanMethod.Rand, 3),
        ("Rand(6)", PlanMethod.Rand, 6), ("Binary search", PlanMethod.BinarySearch, 0),
        ("Hybrid", PlanMethod.Hybrid, 3), ("Brute force", PlanMethod.BruteForce, 0),
    ];

    public static void Run(Bench _)
    {
        Markdown.Table(
            "Ranged flows: mean flows admitted / Mb/s carried / ms",
            ["Experiment", "Flows", .. Methods.Select(method => method.Name)]);
        var all = new List<Result?[]>();
        var settings = Experiments.SelectMany(own => FlowCounts.Select(count => (own, count)));
        foreach ((Experiment experiment, int flows) in settings)
        {
            Result?[][] runs =
                [.. Enumerable.Range(1, Runs).AsParallel().AsOrdered().Select(seed => RunAll(experiment, flows, seed))];
            IEnumerable<string> cells = Methods.Select((_, at) => Describe([.. runs.Select(run => run[at])]));
            Markdown.Row([$"{experiment}", $"{flows}", .. cells]);
            all.AddRange(runs);
        }

        (Result Own, Result Best)[] known = [.. all.Where(run => run[1]!.Proven).Select(run => (run[0]!, run[1]!))];
        Markdown.Table(
            "The default method",
            "Runs", "Worse than a method of the paper", "Optimum known", "Equal to it", "Mean shortfall");
        Markdown.Row(
            $"{all.Count}",
            $"{all.Count(run => run.Skip(2).Any(other => other?.Beats(run[0]!) ?? false))}",
            $"{known.Length}",
            $"{100.0 * known.Count(run => !run.Best.Beats(run.Own)) / known.Length:F2}%",
            $"{100 * known.Average(run => Math.Max(0, 1 - (run.Own.Value / Math.Max(1e-300, run.Best.Value)))):F4}%");
    }

    private static string Describe(Result?[] runs) => runs.Contains(null) ? "too large"
        : $"{runs.Average(run => run!.Admitted):F2} / {runs.Average(run => run!.Value):F1} / "
            + $"{1000 * runs.Average(run => run!.Seconds):F1}";

    private static Result?[] RunAll(Experiment experiment, int count, int seed)
    {
        double[] capacities = [.. Enumerable.Range(10, 91).Select(capacity => (double)capacity)];
        Network network = experiment.Density == 0
            ? Backbone(seed)
            : Topologies.BarabasiAlbert(100, experiment.Density, capacities, seed);
        var random = new Random((1000 * seed) + count);
        int nodes = network.Nodes.Count;
        Demand Flow(int source) =>
            new(source, (source + random.Next(1, nodes)) % nodes, random.Next(experiment.Middle, experiment.Most + 1))
            {
                MinRate = random.Next(1, experiment.Middle + 1),
            };
        Demand[] flows = [.. Enumerable.Range(0, count).Select(_ => Flow(random.Next(nodes)))];
        return Array.ConvertAll(Methods, method => Solve(network, flows, method.Method, method.Alpha));
    }

    private static Result? Solve(Network network, Demand[] flows, PlanMethod method, int alpha)
    {
        var options = new PlanOptions
        {
            Objective = Objective.Throughput,
            MaxPaths = 1,
            Method = method,
            Alpha = alpha,
            Threads = 1
        };
        try
        {
            options = method == PlanMethod.Exact ? options with { Gap = 1e-7, TimeLimit = ExactLimit } : options;
            Plan plan = Planner.Solve(network, flows, options);
            bool proven = plan.Gap <= 1e-6 && (plan.Status == PlanStatus.Optimal
                || plan.SolveSeconds < ExactLimit.TotalSeconds);
            return Checker.Check(network, flows, plan).Faults is [string fault, ..]
                ? throw new InvalidOperationException(fault)
                : new Result(
                    plan.Demands.Count(demand => demand.Reason is null), plan.Value, plan.SolveSeconds, proven);
        }
        catch (ArgumentException) when (method == PlanMethod.BruteForce)
        {
            return null;
        }
    }

    /// <summary>The paper's text does not list its ANSNET's links, so this is a mesh of the same 32 nodes.</summary>
    private static Network Backbone(int seed) =>
        Topologies.Mesh(4, 8, [.. Enumerable.Range(10, 91).Select(capacity => (double)capacity)], seed);

    /// <summary>Floors are drawn from 1 to the middle, and ceilings from there to the most.</summary>
    private sealed record Experiment(int Density, int Middle, int Most)
    {
        public override string ToString() =>
            $"{(Density == 0 ? "32 nodes" : $"100 nodes, M = {Density}")}, 1–{Middle}–{Most}";
    }

    private sealed record Result(int Admitted, double Value, double Seconds, bool Proven)
    {
        public bool Beats(Result other) =>
            Admitted > other.Admitted || (Admitted == other.Admitted && Value > other.Value * (1 + 1e-6));
    }
}
