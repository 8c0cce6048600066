using System.CommandLine;

namespace Weir.Cli;

/// <summary>An option that takes no value.</summary>
internal sealed class Flag : Option<bool>
{
    public Flag(string name, string description)
        : base(name) => (Description, Arity) = (description, ArgumentArity.Zero);

    public bool IsSet(ParseResult parsed) => parsed.GetResult(this) is { Implicit: false };
}
