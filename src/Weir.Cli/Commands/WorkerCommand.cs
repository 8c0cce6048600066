using System.CommandLine;
using System.Net;
using Weir.Cluster;
using Weir.Formats;

namespace Weir.Cli;

/// <summary><c>weir worker</c>: solves scenarios for sweeps that are run with <c>--cluster</c>.</summary>
internal sealed class WorkerCommand : Subcommand
{
    private readonly ClusterOptions _cluster = new("The cluster to join.");
    private readonly ThreadsOption _threads = new();

    private readonly ValueOption _listen = new(
        "--listen", "ADDRESS", "This machine's IP address. Any but loopback needs mutual TLS. Default: 127.0.0.1.");

    private readonly ValueOption _port = new(
        "--port", "N", "Listen on this port and the next. Default: any free ones.");

    public WorkerCommand()
        : base("worker", "Join a cluster, and solve scenarios for weir whatif --cluster until stopped.")
    {
        Array.ForEach([.. _cluster.All, _listen, _port], Add);
        _threads.AddTo(this);
    }

    public override string[] Examples =>
    [
        "weir worker --cluster 127.0.0.1:6379",
        "weir worker --cluster 10.0.0.1:6379 --listen 10.0.0.7 --port 11111 --cert w.pem --key w.key --ca ca.pem",
    ];

    public override int Run(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        if (!_cluster.IsGiven(parsed))
        {
            throw new UsageException(
                "--cluster is missing. Give the address of the Redis server that lists the workers.");
        }

        string listen = _listen.Text(parsed) ?? "127.0.0.1";
        if (!IPAddress.TryParse(listen, out IPAddress? address) || address.Equals(IPAddress.Any)
            || address.Equals(IPAddress.IPv6Any))
        {
            throw new UsageException(
                $"--listen takes the one IP address at which others reach this machine, not {Wording.Quote(listen)}.");
        }

        int? port = _port.Integer(parsed, least: 1) is var given and not > 65_534
            ? given
            : throw new UsageException("--port can be at most 65534.");
        Credentials? credentials = _cluster.Credentials(parsed);
        if (credentials is null && !IPAddress.IsLoopback(address))
        {
            throw new UsageException(
                $"{address} is not loopback, so it needs mutual TLS. Give --cert, --key and --ca.");
        }

        var worker = new Worker(
            _cluster.Membership(parsed), address, port, credentials, _threads.Value(parsed)
                ?? Environment.ProcessorCount);
        using var interrupt = new Interrupt(terminal, cancellation);
        TextWriter log = TextWriter.Synchronized(terminal.Error);
        ClusterOptions.Await(worker.Run(log.WriteLine, interrupt.Token));
        return ExitCode.Success;
    }
}
