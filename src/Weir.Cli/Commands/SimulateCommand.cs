using System.CommandLine;
using Weir.Formats;

namespace Weir.Cli;

/// <summary><c>weir simulate</c>: what shortest paths with ECMP do today, or a plan would do with a series.</summary>
internal sealed class SimulateCommand : Subcommand
{
    private readonly InputOptions _inputs = new();
    private readonly ResultOptions _result = new("Every link's load, as JSON. Add .gz to compress.");
    private readonly ThreadsOption _threads = new();

    private readonly ValueOption _plan = new(
        "--plan", "PLAN", "Instead, replay a series of demands against this plan's rates, and report the excess.");

    public SimulateCommand()
        : base("simulate", "Show what shortest paths with ECMP do today.")
    {
        Add(_plan);
        _result.AddTo(this);
        _inputs.AddTo(this);
        _threads.AddTo(this);
    }

    public override string[] Examples =>
    [
        "weir simulate links.csv demands.csv",
        "weir simulate links.csv week.csv.gz --at \"2004-03-08 20:00\" -o loads.json",
        "weir simulate links.csv next-week.csv.gz --plan reservations.json",
    ];

    public override int Run(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        _result.Check(parsed, [.. _inputs.Paths(parsed), _plan.Text(parsed)]);
        if (_plan.Text(parsed) is string plan)
        {
            return Replay(parsed, terminal, plan);
        }

        if (_inputs.FairOption(parsed) is string option)
        {
            throw new UsageException($"{option} means nothing to shortest paths. Use it with weir plan.");
        }

        int threads = _threads.Value(parsed) ?? Environment.ProcessorCount;
        Inputs inputs = _inputs.Load(parsed);
        _result.PrintNotes(parsed, terminal, inputs);
        Simulation simulation = UsageException.Guard(() => Simulator.RunOwned(inputs.Network, inputs.Demands, threads));
        _result.Deliver(
            parsed,
            terminal,
            path => SimulationFile.Write(path, simulation, threads),
            json => SimulationFile.WriteSummary(json, simulation),
            page => SimulationSummary.Write(inputs, simulation, page),
            () => PlanReport.Of(inputs.Network, simulation));
        PlanWarnings.PrintLeftOut(simulation.Table, terminal);
        return ExitCode.Success;
    }

    private int Replay(ParseResult parsed, Terminal terminal, string planPath)
    {
        if (_result.ReportPath(parsed) is not null)
        {
            throw new UsageException(
                "A replay has no report. For a page of the plan under a series, use weir whatif --plan.");
        }

        Plan plan = PlanFile.Read(planPath);
        (Inputs inputs, TrafficSeries series) = _inputs.LoadSeries(parsed);
        _result.PrintNotes(parsed, terminal, inputs);
        Replay replay = UsageException.Guard(() => Simulator.Replay(inputs.Network, plan, series));
        int changed = plan.Links.Where((link, at) => link.Capacity != inputs.Network.CapacityOf(at)).Count();
        if (changed > 0)
        {
            terminal.Warn($"the plan was made with another capacity for {Wording.Count(changed, "link")}. "
                + "Its rates stand, but a path over a link that is down reserves nothing.");
        }

        _result.Deliver(
            parsed,
            terminal,
            path => AtomicFile.Write(path, json => ReplayFile.Write(json, replay, withPairs: true)),
            json => ReplayFile.Write(json, replay, withPairs: false),
            page => ReplaySummary.Write(replay, page));
        return ExitCode.Success;
    }
}
