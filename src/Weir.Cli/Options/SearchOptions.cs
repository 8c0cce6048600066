using System.CommandLine;
using Weir.Formats;

namespace Weir.Cli;

/// <summary>The options that say what to plan for, and how hard to try.</summary>
internal sealed class SearchOptions
{
    // Each list is in the order of its enumeration.
    private static readonly string[] Objectives = ["balance", "throughput", "fair"];
    private static readonly string[] Methods = ["default", "lp", "eps-opt", "ummf", "wmmf"];

    // The paper's own names, without their punctuation.
    private static readonly string[][] PaperNames =
        [[], ["opt", "optmpummf", "exact"], ["epsopt", "epsoptmpummf", "epsilonoptmpummf", "εoptmpummf"]];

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

    private readonly ValueOption _method = new(
        "--method",
        "NAME",
        "lp solves the plain linear program on HiGHS: exact, and far slower. For fair, that is OPT_MP_UMMF; "
        + "eps-opt is ε-OPT_MP_UMMF, and ummf and wmmf fill single shortest paths by utility and by weight.");

    private readonly ValueOption _start = new("--start", "PLAN", "Start from an earlier plan.");
    private readonly SeedOption _seed = new();
    private readonly ThreadsOption _threads = new();

    public void AddTo(Command command)
    {
        foreach (Option option in new Option[] { _objective, _gap, _timeLimit, _method, _start })
        {
            command.Add(option);
        }

        _seed.AddTo(command);
        _threads.AddTo(command);
    }

    /// <param name="parsed">The command line.</param>
    /// <param name="fairOption">An option that was given and means something only for fairness, or null.</param>
    public PlanOptions Read(ParseResult parsed, string? fairOption)
    {
        PlanMethod method = ReadMethod(parsed);
        fairOption ??= method > PlanMethod.Lp ? $"--method {Methods[(int)method]}" : null;
        var objective = (Objective?)_objective.Choice(parsed, Objectives);
        if (fairOption is not null && objective is not (null or Objective.Fair))
        {
            throw new UsageException($"{fairOption} is only for --objective fair.");
        }

        var defaults = new PlanOptions();
        var options = new PlanOptions
        {
            Objective = objective ?? (fairOption is null ? Objective.Balance : Objective.Fair),
            Method = method,
            Gap = _gap.Gap(parsed) ?? defaults.Gap,
            TimeLimit = _timeLimit.Duration(parsed),
            Threads = _threads.Value(parsed),
            Seed = _seed.Value(parsed),
            Start = _start.Text(parsed) is string start ? PlanFile.Read(start) : null,
        };
        return options.Fault is string fault ? throw new UsageException(fault) : options;
    }

    private PlanMethod ReadMethod(ParseResult parsed)
    {
        string bare = (_method.Text(parsed) ?? "").Replace("-", "").Replace("_", "").ToLowerInvariant();
        int named = Array.FindIndex(PaperNames, names => Array.IndexOf(names, bare) >= 0);
        return (PlanMethod)(named >= 0 ? named : _method.Choice(parsed, Methods) ?? 0);
    }
}
