using Weir.Balance;
using Weir.Fairness;
using Weir.Finishing;
using Weir.Flow;
using Weir.Lp;
using Weir.Rounding;
using Weir.SinglePath;
using Weir.Throughput;

namespace Weir.Planning;

/// <summary>
/// One call of the planner, once its demands are sorted: it picks the solver that the options ask for.
/// </summary>
internal sealed class PlanRun(
    Network network, Demand[] demands, PlanOptions options, Intake intake, Flows flows, Search search)
{
    private readonly PlanAssembly _assembly = new(network, demands, intake, flows);

    // Where paths may split, the exact method is the linear program.
    private readonly PlanMethod _method =
        options is { Method: PlanMethod.Exact, MaxPaths: null } ? PlanMethod.Lp : options.Method;

    public Plan Solve()
    {
        if (_method is PlanMethod.Lp or PlanMethod.EpsilonOpt && flows.HasLimits)
        {
            throw new ArgumentException("That method cannot limit delay or hops. Use the default method.");
        }

        FewPaths? few = options.MaxPaths is int most ? new FewPaths(flows, demands, most, search) : null;
        if (_method == PlanMethod.Exact)
        {
            PathMip.RefuseIfLarge(few!);
        }

        WarmStart? start = options.Start is null ? null : new WarmStart(options.Start, network, flows);
        double[]? prices = start?.Apply(demands, options.Objective);
        return options.Objective switch
        {
            Objective.Balance => _assembly.Build(options, Balance(prices, few), search.Deadline),
            Objective.Throughput =>
                _assembly.Build(options, few is null ? Throughput(prices) : Admit(few), search.Deadline),
            _ => Fair(start, few),
        };
    }

    /// <summary>The lp method is there to be exact, so tidying may not spend its gap.</summary>
    private Search Tidying => _method == PlanMethod.Lp ? search with { Gap = Math.Min(search.Gap, 1e-9) } : search;

    private Proof Balance(double[]? prices, FewPaths? few)
    {
        Proof? proof = _method == PlanMethod.Lp ? LpMethod.Solve(flows, Objective.Balance, search.Deadline) : null;
        ShortestPaths.CarryTheRest(flows, flows.Graph.Metric);
        proof ??= BalanceSolver.Solve(flows, search, prices);
        Finish.Balance(flows, proof, Tidying);
        return few is null ? proof : FewPathsBalance.Solve(few, proof, _method == PlanMethod.Exact);
    }

    private Proof Throughput(double[]? prices)
    {
        Proof proof = _method == PlanMethod.Lp
            ? LpMethod.Solve(flows, Objective.Throughput, search.Deadline)
            : new ThroughputSolver(flows, search).Solve(options.Start is not null, prices);
        Finish.Throughput(flows, proof, Tidying);
        return proof;
    }

    private Proof Admit(FewPaths few)
    {
        (Layout layout, Proof? proof) = _method is PlanMethod.Default or PlanMethod.Exact
            ? new RangedThroughput(few).Solve(_method == PlanMethod.Exact)
            : (RangeMethods.Solve(few, _method, options.Alpha), null);
        Refusals.Explain(network, few, layout, intake.Reasons);
        return proof ?? AdmissionBound.From(few, layout, new double[flows.Pipes.Count]);
    }

    private Plan Fair(WarmStart? start, FewPaths? few)
    {
        var problem = new FairProblem(flows, demands, intake.Routed, network.HalfDuplex) { Widths = few?.Width };
        start?.LevelPrices().ForEach(level => problem.Pool.Add(level));
        var solver = new FairSolver(problem, search);
        Plan? plan = null;
        foreach (Verdict verdict in few is not null && _method == PlanMethod.Default
            ? [solver.SolveAndRound(new FewPathsFairness(few, problem).Solve)]
            : solver.Solve(_method))
        {
            plan = _assembly.Build(options, verdict, search.Deadline);
        }

        plan!.SolveSeconds = search.Deadline.Elapsed.TotalSeconds;
        return plan;
    }
}
