using System.CommandLine;
using Weir.Formats;

namespace Weir.Cli;

/// <summary>The options that say what to plan for, and how hard to try.</summary>
internal sealed class SearchOptions
{
    // It is in the order of its enumeration.
    private static readonly string[] Objectives = ["balance", "throughput", "fair"];

    private readonly ValueOption _objective = new(
        "--objective",
        string.Join('|', Objectives),
        "balance (the default) carries everything at the least peak utilisation. "
        + "throughput carries the most weighted traffic that fits. "
        + "fair makes the worst-off demand as well off as possible, then the next.");

    private readonly ValueOption _gap = new(
        "--gap", "GAP", "Stop once the plan is proven this close to the best, as 0.1% or 0.001. Default: 0.1%.");

    private readonly ValueOption _timeLimit = new(
        "--time-limit", "TIME", "Stop after this long, as 30s or 2m, with the best plan so far. So does Ctrl-C.");

    private readonly MethodOption _method = new();
    private readonly PathOptions _paths = new();
    private readonly ValueOption _alpha = new("--alpha", "N", "How often rand and hybrid repeat. Default: 6.");
    private readonly ValueOption _start = new("--start", "PLAN", "Start from an earlier plan.");
    private readonly SeedOption _seed = new();
    private readonly ThreadsOption _threads = new();

    public void AddTo(Command command)
    {
        foreach (Option option in new Option[] { _objective, _gap, _timeLimit, _alpha, _start })
        {
            command.Add(option);
        }

        _method.AddTo(command);
        _paths.AddTo(command);
        _seed.AddTo(command);
        _threads.AddTo(command);
    }

    /// <param name="parsed">The command line.</param>
    /// <param name="fairOption">An option that was given and means something only for fairness, or null.</param>
    public PlanOptions Read(ParseResult parsed, string? fairOption)
    {
        PlanMethod method = _method.Value(parsed);
        bool ranged = method > PlanMethod.Exact;
        fairOption ??= method is > PlanMethod.Lp and < PlanMethod.Exact
            ? $"--method {MethodOption.NameOf(method)}"
            : null;
        if (_alpha.Text(parsed) is not null && method is not (PlanMethod.Rand or PlanMethod.Hybrid))
        {
            throw new UsageException("--alpha is only for --method rand and hybrid.");
        }

        var objective = (Objective?)_objective.Choice(parsed, Objectives);
        if (fairOption is not null && objective is not (null or Objective.Fair))
        {
            throw new UsageException($"{fairOption} is only for --objective fair.");
        }

        var defaults = new PlanOptions();
        var options = new PlanOptions
        {
            Objective =
                objective ?? (fairOption is not null ? Objective.Fair : ranged ? Objective.Throughput : default),
            MaxPaths = _paths.MaxPaths(parsed) ?? (ranged ? 1 : null),
            MaxHops = _paths.MaxHops(parsed),
            Alpha = _alpha.Integer(parsed) ?? defaults.Alpha,
            Method = method,
            Gap = _gap.Gap(parsed) ?? defaults.Gap,
            TimeLimit = _timeLimit.Duration(parsed),
            Threads = _threads.Value(parsed),
            Seed = _seed.Value(parsed),
            Start = _start.Text(parsed) is string start ? PlanFile.Read(start) : null,
        };
        return options.Fault is string fault ? throw new UsageException(fault) : options;
    }
}
