using System.CommandLine;
using Weir.Formats;

namespace Weir.Cli;

/// <summary><c>weir convert</c>: writes any input that Weir reads as tables or node-link JSON.</summary>
internal sealed class ConvertCommand : Subcommand
{
    private readonly InputOptions _inputs = new();
    private readonly NetworkOutput _network = new();

    private readonly ValueOption _demands = new(
        "--demands-output", "FILE", "A table of the demands. Without it, node-link JSON holds them.");

    public ConvertCommand()
        : base("convert", "Write a network and its demands as tables or node-link JSON.")
    {
        _network.AddTo(this);
        Add(_demands);
        _inputs.AddTo(this);
    }

    public override string[] Examples =>
    [
        "weir convert Geant2012.graphml --capacity 10G -o links.csv --nodes-output nodes.csv",
        "weir convert rf1755.graph rf1755.demands -o links.csv --demands-output demands.csv",
        "weir convert links.csv demands.csv -o network.json",
    ];

    public override int Run(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        string? demandsPath = _demands.Text(parsed);
        _network.Check(parsed, demandsPath, _inputs.Paths(parsed));
        Inputs inputs = demandsPath is null ? _inputs.LoadWithOptionalDemands(parsed) : _inputs.Load(parsed);
        foreach (string note in inputs.Notes)
        {
            terminal.Note(note);
        }

        bool inside = inputs.HasDemands && demandsPath is null && _network.IsJson(parsed);
        _network.Write(parsed, terminal, inputs.Network, inside ? inputs.Demands : null);
        if (demandsPath is not null)
        {
            DemandFile.Write(demandsPath, inputs.Network, inputs.Demands);
            Outputs.Report(terminal, Wording.Count(inputs.Demands.Length, "demand"), demandsPath);
        }
        else if (inputs.HasDemands && !inside)
        {
            terminal.Note("a links table holds no demands. Keep them with --demands-output FILE.");
        }

        return ExitCode.Success;
    }
}
