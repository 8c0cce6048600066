using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace Weir.Control;

/// <summary>
/// Steady UDP flows between a lab's hosts, each with addresses of its own, and a count of what arrives.
/// </summary>
internal sealed class LabTraffic : IDisposable
{
    public const int MostFlows = 250;

    private const int PacketBytes = 1428, Headers = 28, Port = 9000;

    private readonly Stream[] _streams;

    public LabTraffic(LabLayout lab, IReadOnlyList<Demand> flows)
    {
        Socket Open(int node, int number) => Namespaces.Within(lab.HostSpace(node), () =>
        {
            var socket = new Socket(
                AddressFamily.InterNetwork, SocketType.Dgram, ProtocolType.Udp)
            { ReceiveBufferSize = 4 << 20 };
            socket.Bind(new IPEndPoint(LabLayout.Host(node, number), Port));
            return socket;
        });
        try
        {
            _streams =
            [
                .. flows.Select(
                    (flow, at) =>
                        new Stream(Open(flow.Source, at), Open(flow.Target, at), flow.Rate * 1e6 / 8 / PacketBytes)),
            ];
        }
        catch (SocketException error)
        {
            throw new IOException(
                $"the lab's hosts cannot send: {error.Message}. Is weir lab traffic running already?", error);
        }
    }

    /// <summary>The packets sent so far, and those that have arrived.</summary>
    public (long Sent, long Arrived) Counts => (_streams.Sum(own => own.Sent), _streams.Sum(own => own.Arrived));

    /// <summary>
    /// Two equal flows that load a link to 140%, between the farthest two routers for which steering can part them.
    /// </summary>
    public static Demand[]? Congesting(Network network) => Enumerable.Range(0, network.Nodes.Count)
        .SelectMany(
            from =>
                Enumerable.Range(0, network.Nodes.Count).Where(to => to != from).Select(to => new Demand(from, to, 1)))
        .Select(
            unit => (
                Flow: unit with { Rate = 0.7 / Simulator.Run(network, [unit]).Peak },
                Loads: Simulator.Load(network, [unit]).Traffic))
        .Where(own => own.Loads.All(load => load is 0 or 1)).OrderByDescending(own => own.Loads.Sum())
        .Select(own => new[] { own.Flow, own.Flow }).FirstOrDefault(pair => Steerer.Solve(network, pair).Value <= 0.75);

    public void Run(CancellationToken stop)
    {
        byte[] payload = new byte[PacketBytes - Headers];
        for (var clock = Stopwatch.StartNew(); !stop.IsCancellationRequested; Thread.Sleep(1))
        {
            foreach (Stream own in _streams)
            {
                // After a stall it goes on at its rate, since catching up would overflow the queues.
                double now = clock.Elapsed.TotalSeconds;
                (own.Owed, own.Time) = (own.Owed + (own.PerSecond * Math.Min(now - own.Time, 0.03)), now);
                for (; own.Owed >= 1; own.Owed--, own.Sent++)
                {
                    own.From.SendTo(payload, own.To.LocalEndPoint!);
                }

                for (; own.To.Available > 0; own.Arrived++)
                {
                    own.To.Receive(payload);
                }
            }
        }
    }

    public void Dispose() =>
        Array.ForEach([.. _streams.SelectMany(own => new[] { own.From, own.To })], socket => socket.Dispose());

    private sealed record Stream(Socket From, Socket To, double PerSecond)
    {
        public long Sent, Arrived;
        public double Owed, Time;
    }
}
