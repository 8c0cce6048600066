using System.CommandLine;
using Weir.Formats;

namespace Weir.Cli;

/// <summary><c>weir simulate</c>: what shortest paths with ECMP do today.</summary>
internal sealed class SimulateCommand : Subcommand
{
    private readonly InputOptions _inputs = new();
    private readonly ResultOptions _result = new("Every link's load, as JSON. Add .gz to compress.");
    private readonly ThreadsOption _threads = new();

    public SimulateCommand()
        : base("simulate", "Show what shortest paths with ECMP do today.")
    {
        _result.AddTo(this);
        _inputs.AddTo(this);
        _threads.AddTo(this);
    }

    public override string[] Examples =>
    [
        "weir simulate links.csv demands.csv",
        "weir simulate links.csv week.csv.gz --at \"2004-03-08 20:00\" -o loads.json",
    ];

    public override int Run(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        _result.Check(parsed, _inputs.Paths(parsed));
        int threads = _threads.Value(parsed) ?? Environment.ProcessorCount;
        Inputs inputs = _inputs.Load(parsed);
        _result.PrintNotes(parsed, terminal, inputs);
        Simulation simulation = Simulator.RunOwned(inputs.Network, inputs.Demands, threads);
        _result.Deliver(
            parsed,
            terminal,
            path => SimulationFile.Write(path, simulation),
            json => SimulationFile.WriteSummary(json, simulation),
            page => SimulationSummary.Write(inputs, simulation, page));
        PlanWarnings.PrintLeftOut(simulation.Table, terminal);
        return ExitCode.Success;
    }
}
