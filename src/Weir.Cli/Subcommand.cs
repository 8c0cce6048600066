using System.CommandLine;

namespace Weir.Cli;

/// <summary>A command that does work. It adds its own arguments and options when it is made.</summary>
internal abstract class Subcommand(string name, string description) : Command(name, description)
{
    /// <summary>Command lines that its help ends with.</summary>
    public abstract string[] Examples { get; }

    /// <summary>Does the work and returns an <see cref="ExitCode"/>. Bad input and usage are thrown.</summary>
    public abstract int Run(ParseResult parsed, Terminal terminal, CancellationToken cancellation);
}
