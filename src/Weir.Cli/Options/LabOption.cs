using System.CommandLine;
using Weir.Control;

namespace Weir.Cli;

/// <summary><c>--name</c>: which lab a command is about.</summary>
internal sealed class LabOption
{
    public ValueOption Option { get; } = new("--name", "NAME", "What the lab's namespaces start with. Default: weir.");

    /// <summary>Refuses if this machine can have no lab.</summary>
    public LabLayout Read(ParseResult parsed) => (Option.Text(parsed) ?? "weir") switch
    {
        var name when name.Length > 32 || !name.All(char.IsAsciiLetterOrDigit) =>
            throw new UsageException("--name takes up to 32 letters and digits."),
        _ when Lab.Lack is string lack => throw new UsageException(lack),
        var name => new LabLayout(name),
    };
}
