using System.CommandLine;
using Weir.Formats;

namespace Weir.Cli;

/// <summary><c>weir check</c>: verifies a plan from the inputs and the plan alone.</summary>
internal sealed class CheckCommand : Subcommand
{
    private readonly PlanArguments _files = new();
    private readonly PathOptions _paths = new();
    private readonly InputOptions _inputs = new();
    private readonly ResultOptions _result = new("The verdict, as JSON.");

    public CheckCommand()
        : base("check", "Verify a plan: recompute its loads, value and bound from the inputs and the plan alone.")
    {
        _files.AddTo(this);
        _paths.AddTo(this);
        _result.AddTo(this);
        _inputs.AddOptionsTo(this);
    }

    public override string[] Examples =>
    [
        "weir check links.csv demands.csv plan.json",
        "weir check Kdl.json --gravity 20G plan.json --json",
    ];

    public override int Run(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        (string network, string? demands, string planPath) = _files.Read(parsed);
        _result.Check(parsed, [network, demands, planPath, .. _inputs.OptionPaths(parsed)]);
        Plan plan = PlanFile.Read(planPath);

        // A plan states its own limits. These can only be stricter.
        static int? Stricter(int? own, int? given) => given is null || own < given ? own : given;
        int? size = _paths.TableSize(parsed);
        plan.MaxPaths = Stricter(plan.MaxPaths, _paths.MaxPaths(parsed));
        plan.MaxHops = Stricter(plan.MaxHops, _paths.MaxHops(parsed));
        plan.TableSize = Stricter(plan.TableSize, size);
        plan.Nodes = [.. plan.Nodes.Select(node => node with { TableSize = Stricter(node.TableSize, size) })];
        Inputs inputs = _inputs.Load(parsed, network, demands);
        _result.PrintNotes(parsed, terminal, inputs);
        CheckResult result = UsageException.Guard(() => Checker.Check(inputs.Network, inputs.Demands, plan));
        _result.Deliver(
            parsed,
            terminal,
            path => AtomicFile.Write(path, json => CheckFile.Write(json, plan, result)),
            json => CheckFile.Write(json, plan, result),
            page => CheckSummary.Write(inputs, plan, result, page));
        return result.Passed ? ExitCode.Success : ExitCode.NoResult;
    }
}
