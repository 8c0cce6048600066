using System.CommandLine;
using Weir.Formats;

namespace Weir.Cli;

/// <summary><c>weir check</c>: verifies a plan from the inputs and the plan alone.</summary>
internal sealed class CheckCommand : Subcommand
{
    private readonly Argument<string> _network = InputOptions.NetworkArgument();

    private readonly Argument<string?> _demands = InputOptions.DemandsArgument();

    private readonly Argument<string?> _plan = new("PLAN")
    {
        Description = "A plan, as weir plan -o writes it. It is always the last file.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly InputOptions _inputs = new();
    private readonly ResultOptions _result = new("The verdict, as JSON.");

    public CheckCommand()
        : base("check", "Verify a plan: recompute its loads, value and bound from the inputs and the plan alone.")
    {
        Add(_network);
        Add(_demands);
        Add(_plan);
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
        // The parser fills arguments from the left, but it is DEMANDS that may be left out.
        string network = parsed.GetRequiredValue(_network);
        (string? second, string? third) = (parsed.GetValue(_demands), parsed.GetValue(_plan));
        string planPath = third ?? second ?? throw new UsageException("PLAN is missing. See weir check --help.");
        string? demands = third is null ? null : second;
        _result.Check(parsed, [network, second, third, .. _inputs.OptionPaths(parsed)]);
        Plan plan = PlanFile.Read(planPath);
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
