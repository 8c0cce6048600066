using System.CommandLine;
using Weir.Control;

namespace Weir.Cli;

/// <summary><c>weir lab down</c>.</summary>
internal sealed class LabDownCommand : Subcommand
{
    private readonly LabOption _lab = new();

    public LabDownCommand()
        : base("down", "End a lab's controller and everything in its namespaces, and remove those and its files.") =>
            Add(_lab.Option);

    public override string[] Examples => ["weir lab down"];

    public override int Run(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        LabLayout layout = _lab.Read(parsed);
        terminal.Out.WriteLine(
            new Lab(layout).Down() ? $"The lab {layout.Name} is down." : $"No lab named {layout.Name} was up.");
        return ExitCode.Success;
    }
}
