using System.CommandLine;

namespace Weir.Cli;

/// <summary>The arguments NETWORK [DEMANDS] PLAN.</summary>
internal sealed class PlanArguments
{
    private readonly Argument<string> _network = InputOptions.NetworkArgument();
    private readonly Argument<string?> _demands = InputOptions.DemandsArgument();

    private readonly Argument<string?> _plan = new("PLAN")
    {
        Description = "A plan, as weir plan -o writes it. It is always the last file.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    public void AddTo(Command command)
    {
        command.Add(_network);
        command.Add(_demands);
        command.Add(_plan);
    }

    public (string Network, string? Demands, string Plan) Read(ParseResult parsed)
    {
        // The parser fills arguments from the left, but it is DEMANDS that may be left out.
        (string? second, string? third) = (parsed.GetValue(_demands), parsed.GetValue(_plan));
        string plan = third ?? second
            ?? throw new UsageException($"PLAN is missing. See weir {parsed.CommandResult.Command.Name} --help.");
        return (parsed.GetRequiredValue(_network), third is null ? null : second, plan);
    }
}
