using System.CommandLine;
using Weir.Formats;

namespace Weir.Cli;

/// <summary><c>weir export</c>: writes a plan in a form that routers or switches take.</summary>
internal sealed class ExportCommand : Subcommand
{
    private static readonly string[] Forms = ["segments", "frr", "openflow", "iproute2"];

    private readonly PlanArguments _files = new();
    private readonly InputOptions _inputs = new();
    private readonly SegmentExport _segments = new();
    private readonly OpenFlowExport _openFlow = new();

    private readonly ValueOption _to = new(
        "--to",
        string.Join('|', Forms),
        "Segment lists as JSON or as policies for FRR's pathd; OpenFlow 1.3 rules for ovs-ofctl; or a steering plan's "
        + "policy routes for Linux.")
    {
        Required = true,
    };

    private readonly ValueOption _output = new(
        "--output", "FILE", "Write it here, and not to standard output. For OpenFlow and iproute2 it is a folder.",
        "-o");

    public ExportCommand()
        : base("export", "Write a plan's paths in a form that routers take. With DEMANDS, the plan is checked first.")
    {
        _files.AddTo(this);
        Array.ForEach([_to, .. _segments.Options, .. _openFlow.Options, _output], Add);
        _inputs.AddOptionsTo(this);
    }

    public override string[] Examples =>
    [
        "weir export links.csv plan.json --to segments --max-segments 3 -o segments.json",
        "weir export links.csv plan.json --to frr --nodes nodes.csv --from London",
        "weir export links.csv plan.json --to openflow -o rules",
        "weir export links.csv steering.json --to iproute2 -o routers",
    ];

    public override int Run(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        (string networkPath, string? demands, string planPath) = _files.Read(parsed);
        (string form, string? output) = (Forms[_to.Choice(parsed, Forms)!.Value], _output.Text(parsed));
        bool openFlow = form == "openflow", policies = form == "iproute2";
        Option[] others = [.. openFlow ? [] : _openFlow.Options, .. openFlow || policies ? _segments.Options : []];
        Usage.Refuse(parsed, others, $"is not for --to {form}");
        string?[] read = [networkPath, demands, planPath, .. _inputs.OptionPaths(parsed)];
        Outputs.Check([openFlow || policies ? null : output], read);
        Plan plan = PlanFile.Read(planPath);
        Inputs inputs = _inputs.LoadForPlan(parsed, networkPath, demands);
        inputs.Notes.ToList().ForEach(terminal.Note);
        CheckResult Check() => Checker.Check(inputs.Network, inputs.Demands, plan);
        if (inputs.HasDemands && UsageException.Guard(Check).Faults is [var fault, ..])
        {
            terminal.Fail($"{planPath} fails its check. {fault}");
            return ExitCode.NoResult;
        }

        return openFlow ? _openFlow.Run(parsed, terminal, inputs, plan, output, read)
            : policies ? PolicyExport.Run(terminal, inputs, plan, output, read)
            : _segments.Run(parsed, terminal, inputs.Network, plan, frr: form == "frr", output);
    }
}
