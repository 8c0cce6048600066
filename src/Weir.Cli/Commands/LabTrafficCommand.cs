using System.CommandLine;
using Weir.Control;
using Weir.Formats;

namespace Weir.Cli;

/// <summary><c>weir lab traffic</c>.</summary>
internal sealed class LabTrafficCommand : Subcommand
{
    private readonly Argument<string?> _flows = new("FLOWS")
    {
        Description = "A demands table, at the lab's rates. Default: two flows that congest a link.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly ValueOption _duration =
        new("--duration", "TIME", "Stop after this long. So does Ctrl-C. Default: 30s.");
    private readonly LabOption _lab = new();

    public LabTrafficCommand()
        : base("traffic", "Send UDP flows between a lab's hosts, and print each second's loss.")
    {
        Add(_flows);
        Array.ForEach([_duration, _lab.Option], Add);
    }

    public override string[] Examples => ["weir lab traffic", "weir lab traffic flows.csv --duration 5m"];

    public override int Run(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        TimeSpan duration = _duration.Duration(parsed) ?? TimeSpan.FromSeconds(30);
        LabLayout layout = _lab.Read(parsed);
        Network network = layout.ReadNetwork();
        Demand[] flows = Flows(parsed.GetValue(_flows), network, terminal);
        foreach ((int at, Demand flow) in flows.Index())
        {
            string End(int node) => $"{network.Nodes[node].Name} ({LabLayout.Host(node, at)})";
            terminal.Out.WriteLine(
                Wording.OneLine($"{Figures.Rate(flow.Rate)} from {End(flow.Source)} to {End(flow.Target)}"));
        }

        using var traffic = new LabTraffic(layout, flows);
        using var interrupt = new Interrupt(terminal, cancellation);
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(interrupt.Token);
        ending.CancelAfter(duration);
        Task sending = Task.Factory.StartNew(() => traffic.Run(ending.Token), TaskCreationOptions.LongRunning);
        for ((int second, (long Sent, long Arrived) before) = (1, (0, 0));
            !sending.Wait(1000, CancellationToken.None);
            second++)
        {
            (long sent, long arrived) = (traffic.Counts.Sent - before.Sent, traffic.Counts.Arrived - before.Arrived);
            terminal.Out.WriteLine(
                $"{second,5} s   {sent,7:N0} packets sent   {Math.Max(0, sent - arrived) / Math.Max(1.0, sent),4:0%} "
                + "lost");
            before = (before.Sent + sent, before.Arrived + arrived);
        }

        return ExitCode.Success;
    }

    private static Demand[] Flows(string? path, Network network, Terminal terminal)
    {
        const double MostRate = 2000;
        Demand[] flows = path is null
            ? LabTraffic.Congesting(network)
                ?? throw new UsageException("no two flows would show steering on this network. Name a table of FLOWS.")
            :
            [
                .. DemandFile.Read(path, network, new ReadOptions { OnNote = terminal.Note })
                .Where(flow => flow.Source != flow.Target && flow.Rate > 0),
            ];
        return flows.Length <= LabTraffic.MostFlows && flows.Sum(flow => flow.Rate) <= MostRate
            ? flows
            : throw new UsageException(
                $"{path}: a lab takes up to {LabTraffic.MostFlows} flows, and {Figures.Rate(MostRate)} in all. Its "
                + $"links have up to {Figures.Rate(network.Links.Max(link => link.Capacity))}.");
    }
}
