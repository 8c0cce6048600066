using System.CommandLine;
using Weir.Formats;

namespace Weir.Cli;

/// <summary>The options that say what to plan for, and how hard to try.</summary>
internal sealed class SearchOptions
{
    // Each list is in the order of its enumeration.
    private static readonly string[] Objectives = ["balance", "throughput"];
    private static readonly string[] Methods = ["default", "lp"];

    private readonly ValueOption _objective = new(
        "--objective",
        string.Join('|', Objectives),
        "balance (the default) carries everything at the least peak utilisation. "
        + "throughput carries the most weighted traffic that fits.");

    private readonly ValueOption _gap = new(
        "--gap", "GAP", "Stop once the plan is proven this close to the best, as 0.1% or 0.001. Default: 0.1%.");

    private readonly ValueOption _timeLimit = new(
        "--time-limit", "TIME", "Stop after this long, as 30s or 2m, with the best plan so far. So does Ctrl-C.");

    private readonly ValueOption _method = new(
        "--method", string.Join('|', Methods), "lp solves the plain linear program on HiGHS: exact, and far slower.");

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

    public PlanOptions Read(ParseResult parsed)
    {
        var defaults = new PlanOptions();
        var options = new PlanOptions
        {
            Objective = (Objective)(_objective.Choice(parsed, Objectives) ?? 0),
            Method = (PlanMethod)(_method.Choice(parsed, Methods) ?? 0),
            Gap = _gap.Gap(parsed) ?? defaults.Gap,
            TimeLimit = _timeLimit.Duration(parsed),
            Threads = _threads.Value(parsed),
            Seed = _seed.Value(parsed),
            Start = _start.Text(parsed) is string start ? PlanFile.Read(start) : null,
        };
        return options.Fault is string fault ? throw new UsageException(fault) : options;
    }
}
