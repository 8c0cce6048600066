using Weir.Balance;
using Weir.Finishing;
using Weir.Flow;
using Weir.Lp;
using Weir.Planning;
using Weir.Routing;
using Weir.Throughput;

namespace Weir;

/// <summary>Routes traffic over all possible paths, and proves how close the result is to the best possible.</summary>
public static class Planner
{
    /// <summary>Carries everything at the least peak utilisation, to within 0.1%.</summary>
    /// <exception cref="ArgumentException">A demand has an unknown end or a bad number.</exception>
    public static Plan Solve(Network network, IReadOnlyList<Demand> demands) =>
        Solve(network, demands, new PlanOptions());

    /// <summary>Plans as the options say.</summary>
    /// <exception cref="ArgumentException">A demand or an option is out of range.</exception>
    public static Plan Solve(Network network, IReadOnlyList<Demand> demands, PlanOptions options) =>
        Solve(network, demands, options, null, CancellationToken.None);

    /// <summary>Plans as the options say, with reports on the way.</summary>
    /// <param name="network">The network.</param>
    /// <param name="demands">The traffic. A demand without a path is reported, and the rest are planned.</param>
    /// <param name="options">What to plan for.</param>
    /// <param name="progress">Told on the calling thread whenever the bound is worked out.</param>
    /// <param name="cancellation">Ends the search as a time limit does: the best valid plan so far is returned.</param>
    /// <exception cref="ArgumentException">A demand or an option is out of range.</exception>
    public static Plan Solve(
        Network network,
        IReadOnlyList<Demand> demands,
        PlanOptions options,
        IProgress<PlanProgress>? progress,
        CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(demands);
        return SolveOwned(network, [.. demands], options, progress, cancellation);
    }

    /// <summary>Plans without copying the demands, which the plan keeps and nobody may change.</summary>
    internal static Plan SolveOwned(
        Network network,
        Demand[] demands,
        PlanOptions options,
        IProgress<PlanProgress>? progress,
        CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(network);
        ArgumentNullException.ThrowIfNull(options);
        if (options.Fault is string fault)
        {
            throw new ArgumentException(fault, nameof(options));
        }

        var deadline = new Deadline(options.TimeLimit, cancellation);
        bool balance = options.Objective == Objective.Balance;
        var pipes = new Pipes(network);
        Graph up = Graph.Of(network);
        Graph usable = balance ? up : up.Where(link => pipes.Room(pipes.Of[link], 1) > 0);
        var intake = new Intake(network, demands, up, usable);
        int threads = options.Threads ?? Environment.ProcessorCount;
        using var flows = new Flows(usable, pipes, demands, intake.Routed, balance, threads);
        double local = balance ? 0 : intake.LocalWorth;
        var search = new Search(Math.Max(options.Gap, Search.FinestGap), options.Seed, deadline,
            (value, bound) => progress?.Report(new PlanProgress(value + local, bound + local)));
        Proof proof = Route(network, demands, flows, options, search);
        return new PlanAssembly(network, demands, intake, flows).Build(options, proof, deadline);
    }

    private static Proof Route(Network network, Demand[] demands, Flows flows, PlanOptions options, Search search)
    {
        double[]? prices = options.Start is Plan start
            ? new WarmStart(start, network, flows).Apply(demands, options.Objective)
            : null;
        Proof? proof =
            options.Method == PlanMethod.Lp ? LpMethod.Solve(flows, options.Objective, search.Deadline) : null;

        // The lp method is there to be exact, so tidying may not spend its gap.
        search = proof is null ? search : search with { Gap = Math.Min(search.Gap, 1e-9) };
        if (options.Objective == Objective.Balance)
        {
            ShortestPaths.CarryTheRest(flows, flows.Graph.Metric);
            proof ??= new BalanceSolver(flows, search).Solve(prices);
            Finish.Balance(flows, proof, search);
        }
        else
        {
            proof ??= new ThroughputSolver(flows, search).Solve(options.Start is not null, prices);
            Finish.Throughput(flows, proof, search);
        }

        return proof;
    }
}
