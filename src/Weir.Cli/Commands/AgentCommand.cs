using System.CommandLine;
using Weir.Control;

namespace Weir.Cli;

/// <summary><c>weir agent</c>: installs a controller's steering on one router.</summary>
internal sealed class AgentCommand : Subcommand
{
    private readonly ValueOption _controller = new(
        "--controller",
        "ROUTER-ID",
        "The router on which weir serve runs. No other's adverts are obeyed.")
    { Required = true };
    private readonly ValueOption _area = new("--area", "ID", "The OSPF area. Default: 0.");

    public AgentCommand()
        : base(
            "agent",
            "On a Linux router with FRR, follow the controller's adverts with policy routes, until stopped.") =>
        Array.ForEach([_controller, _area], Add);

    public override string[] Examples => ["weir agent --controller 10.255.0.1"];

    public override int Run(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        Quad controller = Quad.Parse(_controller.Text(parsed)!)
            ?? throw new UsageException("--controller takes a router ID, such as 10.255.0.1.");
        Quad area = Quad.ParseArea(_area.Text(parsed) ?? "0")
            ?? throw new UsageException("--area takes an ID such as 0 or 0.0.0.1.");
        if (!OperatingSystem.IsLinux() || Programs.Find("ip") is null)
        {
            throw new UsageException("an agent needs Linux and its ip command. On Debian: apt install iproute2");
        }

        using var interrupt = new Interrupt(terminal, cancellation);
        new RouterAgent(controller, area, terminal.Log).Run(interrupt.Token);
        return ExitCode.Success;
    }
}
