using System.Collections.Concurrent;
using System.Diagnostics;

namespace Weir.WhatIf;

/// <summary>Solves a job's scenarios, in this process. Any number of threads may call it.</summary>
internal sealed class SweepWorker
{
    private readonly SweepJob _job;
    private readonly bool _incremental;
    private readonly Replanner? _firstPlan;
    private readonly ConcurrentBag<(int Traffic, IScenarioSolver Solver)> _idle = [];
    private readonly double[] _baseline;

    public SweepWorker(SweepJob job, CancellationToken cancellation)
    {
        (_job, _incremental) = (job, IgpFailures.Suits(job.Network));
        _firstPlan = job.Routing == SweepRouting.Replan
            ? new Replanner(job.Network, job.Matrices[0].Demands, job.Options, null, cancellation)
            : null;
        Loading loading = Load(SweepJob.Baseline, cancellation);
        (BaselineTraffic, _baseline) = (loading.Traffic, Utilisations(loading.Traffic, []));
        Baseline = OutcomeOf(SweepJob.Baseline, loading, _baseline);
    }

    public Outcome Baseline { get; }

    public double[] BaselineTraffic { get; }

    /// <summary>As many threads as asked for, unless their solvers would not fit in half the memory.</summary>
    public static int ThreadsFor(SweepJob job, int asked)
    {
        double nodes = Math.Min(job.Network.Nodes.Count, 4000), demands = job.Matrices.Max(own => own.Demands.Length);
        double each = 1e6 + (job.Routing == SweepRouting.Igp ? 24 * nodes * nodes : 400 * demands);
        return (int)Math.Clamp(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2 / each, 1, asked);
    }

    /// <summary>How many scenarios to take next, so that a batch lasts about as long as asked.</summary>
    public static int NextSize(int size, long started, double seconds) =>
        (int)Math.Clamp(size * seconds / Stopwatch.GetElapsedTime(started).TotalSeconds, 1, Math.Min(4 * size, 4096));

    /// <summary>The utilisation of each link in one scenario.</summary>
    public double[] UtilisationsIn(int scenario, CancellationToken cancellation) =>
        Utilisations(Load(scenario, cancellation).Traffic, _job.FailureOf(scenario).Links);

    /// <summary>Solves some scenarios. If it is cancelled, the batch holds those that were finished.</summary>
    public Batch Run(int[] scenarios, CancellationToken cancellation)
    {
        var outcomes = new List<Outcome>();
        var worst = new WorstCase[_baseline.Length];
        for (int link = 0; link < worst.Length; link++)
        {
            worst[link] = new WorstCase(link, _baseline[link], SweepJob.Baseline);
        }

        foreach (int scenario in scenarios)
        {
            Loading loading = Load(scenario, cancellation);
            if (cancellation.IsCancellationRequested)
            {
                break;
            }

            double[] utilisations = Utilisations(loading.Traffic, _job.FailureOf(scenario).Links);
            outcomes.Add(OutcomeOf(scenario, loading, utilisations));
            for (int link = 0; link < worst.Length; link++)
            {
                var own = new WorstCase(link, utilisations[link], scenario);
                worst[link] = own.IsWorseThan(worst[link]) ? own : worst[link];
            }
        }

        return new Batch([.. outcomes], Array.FindAll(worst, own => own.Scenario != SweepJob.Baseline));
    }

    private Loading Load(int scenario, CancellationToken cancellation)
    {
        int traffic = _job.GrowthOf(scenario) == 1 && _job.TrafficOf(scenario) < _job.Growth.Length
            ? SweepJob.Baseline
            : _job.TrafficOf(scenario);
        IScenarioSolver solver = _idle.TryTake(out (int Traffic, IScenarioSolver Solver) idle)
            && idle.Traffic == traffic
            ? idle.Solver
            : SolverFor(_job.DemandsOf(scenario), cancellation);
        Loading loading = solver.Solve(_job.FailureOf(scenario).Links, cancellation);
        if (!cancellation.IsCancellationRequested)
        {
            _idle.Add((traffic, solver));
        }

        return loading;
    }

    private IScenarioSolver SolverFor(Demand[] demands, CancellationToken cancellation) => _job.Routing switch
    {
        SweepRouting.Replan when demands == _job.Matrices[0].Demands => _firstPlan!,
        SweepRouting.Replan => new Replanner(_job.Network, demands, _job.Options, _firstPlan, cancellation),
        SweepRouting.Plan => new SurvivingPaths(_job.Network, demands, _job.Given!, _job.Fallback),
        _ => _incremental ? new IgpFailures(_job.Network, demands) : new IgpAfresh(_job.Network, demands),
    };

    private double[] Utilisations(double[] traffic, int[] down)
    {
        Network network = _job.Network;
        double LoadOn(int link) => link < 0 ? 0 : traffic[link] + network.Links[link].Background;
        double[] utilisations = new double[traffic.Length];
        for (int link = 0; link < traffic.Length; link++)
        {
            double capacity = network.CapacityOf(link);
            utilisations[link] = capacity > 0 ? (LoadOn(link) + LoadOn(network.SharerOf(link))) / capacity : 0;
        }

        Array.ForEach(down, link => utilisations[link] = 0);
        return utilisations;
    }

    private Outcome OutcomeOf(int scenario, Loading loading, double[] utilisations)
    {
        (double peak, int busiest, int overloaded) = (0, -1, 0);
        for (int link = 0; link < utilisations.Length; link++)
        {
            (peak, busiest) = utilisations[link] > peak ? (utilisations[link], link) : (peak, busiest);
            overloaded += utilisations[link] > 1 + 1e-9 && _job.Network.SharerOf(link) < link ? 1 : 0;
        }

        return new Outcome(scenario, peak, loading.Lost, busiest, overloaded)
        {
            Unserved = loading.Unserved,
            Value = loading.Value,
            Bound = loading.Bound,
        };
    }
}
