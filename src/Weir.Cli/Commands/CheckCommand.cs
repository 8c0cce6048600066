using System.CommandLine;
using Weir.Formats;

namespace Weir.Cli;

/// <summary><c>weir check</c>: verifies a plan or a schedule from the inputs and itself alone.</summary>
/// <remarks>A result states its own limits. Options can only make them stricter.</remarks>
internal sealed class CheckCommand : Subcommand
{
    private readonly PlanArguments _files = new();
    private readonly PathOptions _paths = new();
    private readonly TransferOptions _transfers = new();
    private readonly ValueOption _budget = new("--budget", "M", "The most overrides that a steering plan may have.");
    private readonly InputOptions _inputs = new();
    private readonly ResultOptions _result = new("The verdict, as JSON.", drawable: false);

    public CheckCommand()
        : base("check", "Verify a plan or a schedule: recompute its loads, value and bound from the inputs.")
    {
        _files.AddTo(this);
        Array.ForEach([.. _paths.All, _budget, .. _transfers.All], Add);
        _result.AddTo(this);
        _inputs.AddOptionsTo(this);
    }

    public override string[] Examples =>
    [
        "weir check links.csv demands.csv plan.json",
        "weir check Kdl.json --gravity 20G plan.json --json",
        "weir check links.csv transfers.csv schedule.json",
    ];

    public override int Run(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        (string network, string? demands, string stored) = _files.Read(parsed);
        _result.Check(parsed, [network, demands, stored, .. _inputs.OptionPaths(parsed)]);
        object read = StoredResult.Read(stored);
        (Inputs inputs, CheckResult result, Action<Page> summarise) = read is Schedule schedule
            ? Check(
                parsed,
                network,
                demands ?? throw new UsageException($"{stored} is a schedule. Name its transfers before it."),
                schedule)
            : Check(parsed, network, demands, read as Plan ?? throw new UsageException(
                $"{stored} is a sweep, which has no paths to check."));
        _result.PrintNotes(parsed, terminal, inputs);
        _result.Deliver(
            parsed,
            terminal,
            path => AtomicFile.Write(path, json => CheckFile.Write(json, read as Plan, result)),
            json => CheckFile.Write(json, read as Plan, result),
            summarise);
        return result.Passed ? ExitCode.Success : ExitCode.NoResult;
    }

    private (Inputs, CheckResult, Action<Page>) Check(ParseResult parsed, string network, string? demands, Plan plan)
    {
        Usage.Refuse(parsed, _transfers.All, "is only for a schedule, and this is a plan");
        static int? Stricter(int? own, int? given) => given is null || own < given ? own : given;
        Usage.Refuse(parsed, plan.Table.Overrides is null ? [_budget] : [], "is only for a steering plan");
        plan.Budget = Stricter(plan.Budget, _budget.Integer(parsed));
        int? size = _paths.TableSize(parsed);
        plan.MaxPaths = Stricter(plan.MaxPaths, _paths.MaxPaths(parsed));
        plan.MaxHops = Stricter(plan.MaxHops, _paths.MaxHops(parsed));
        plan.TableSize = Stricter(plan.TableSize, size);
        plan.Nodes = [.. plan.Nodes.Select(node => node with { TableSize = Stricter(node.TableSize, size) })];
        Inputs inputs = _inputs.Load(parsed, network, demands);
        CheckResult result = UsageException.Guard(() => Checker.Check(inputs.Network, inputs.Demands, plan));
        return (inputs, result, page => CheckSummary.Write(inputs, plan, result, page));
    }

    private (Inputs, CheckResult, Action<Page>) Check(
        ParseResult parsed, string network, string transfers, Schedule schedule)
    {
        Usage.Refuse(
            parsed, [.. _inputs.DemandOptions, .. _paths.All, _budget], "is only for a plan, and this is a schedule");
        schedule.Units = _transfers.Units(parsed) is [_, ..] units ? units : schedule.Units;
        schedule.OneToOne |= _transfers.OneToOne(parsed);
        (Inputs inputs, TransferTable table) =
            TransferOptions.Load(
                parsed, _inputs.Network, network, transfers, _transfers.Start(parsed) ?? schedule.Start);
        CheckResult result = UsageException.Guard(() => Checker.Check(inputs.Network, table.Transfers, schedule));
        return (inputs, result, page => CheckSummary.Write(schedule, result, page));
    }
}
