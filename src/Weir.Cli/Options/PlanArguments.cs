using System.CommandLine;

namespace Weir.Cli;

/// <summary>The arguments NETWORK [DEMANDS] PLAN.</summary>
/// <param name="name">What the last is called.</param>
/// <param name="description">What it is.</param>
internal sealed class PlanArguments(string name = "PLAN", string description = "A plan, as weir plan -o writes it.")
{
    private readonly Argument<string> _network = InputOptions.NetworkArgument();
    private readonly Argument<string?> _demands = InputOptions.DemandsArgument();

    private readonly Argument<string?> _plan = new(name)
    {
        Description = $"{description} It is always the last file.",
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

    /// <summary>
    /// The same where the last may be left out too. A second file is then a result if its name says JSON.
    /// </summary>
    public (string Network, string? Demands, string? Plan) ReadOptional(ParseResult parsed) =>
        parsed.GetValue(_plan) is not null || Formats.OutputName.EndingOf(parsed.GetValue(_demands) ?? "") == ".json"
            ? Read(parsed)
            : (parsed.GetRequiredValue(_network), parsed.GetValue(_demands), null);
}
