using System.CommandLine;
using Weir.Formats;

namespace Weir.Cli;

/// <summary><c>weir plan</c>: routes the traffic over all paths, and proves how close that is to the best.</summary>
internal sealed class PlanCommand : Subcommand
{
    private readonly InputOptions _inputs = new();
    private readonly SearchOptions _search = new();
    private readonly ResultOptions _result = new("The whole plan, as JSON. Add .gz to compress.");

    public PlanCommand()
        : base("plan", "Route the traffic over all possible paths, and prove how close that is to the best.")
    {
        _search.AddTo(this);
        _result.AddTo(this);
        _inputs.AddTo(this);
    }

    public override string[] Examples =>
    [
        "weir plan links.csv demands.csv -o plan.json",
        "weir plan links.csv demands.csv --scale 2 --objective throughput",
        "weir plan Kdl.json --gravity 20G --gap 1% --time-limit 10s --json",
    ];

    public override int Run(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        _result.Check(parsed, _inputs.Paths(parsed));
        PlanOptions options = _search.Read(parsed);
        Inputs inputs = _inputs.Load(parsed);
        _result.PrintNotes(parsed, terminal, inputs);

        // It lasts through the writing, so that a Ctrl-C that comes a moment late does not lose the plan.
        using var interrupt = new Interrupt(terminal, cancellation);
        Plan plan = Solve(inputs, options, terminal, interrupt.Token);
        _result.Deliver(
            parsed,
            terminal,
            path => PlanFile.Write(path, plan),
            json => PlanFile.WriteSummary(json, plan),
            page =>
            {
                int threads = options.Threads ?? Environment.ProcessorCount;
                Simulation today = Simulator.RunOwned(inputs.Network, inputs.Demands, threads);
                new PlanSummary(inputs, plan, today, page).Write();
            });
        PlanWarnings.Print(plan, options, interrupt.Token.IsCancellationRequested, terminal);
        return ExitCode.Success;
    }

    private static Plan Solve(Inputs inputs, PlanOptions options, Terminal terminal, CancellationToken cancellation)
    {
        using ProgressBar? bar = terminal.ErrorIsInteractive ? new ProgressBar(terminal.Error, options) : null;
        return UsageException.Guard(
            () => Planner.SolveOwned(inputs.Network, inputs.Demands, options, bar, cancellation));
    }
}
