using System.Diagnostics;
using System.Net;
using System.Net.Http.Json;
using System.Net.Sockets;
using Weir.Control;
using static Weir.Benchmarks.Markdown;

namespace Weir.Benchmarks;

/// <summary>How soon the controller's decisions are in force, and how many flow records it can take.</summary>
internal static class LiveSuite
{
    private const int RecordsPerMessage = 30, Duration = 10;

    public static void Run(Bench bench)
    {
        Table(
            $"Collecting NetFlow v9 on loopback for {Duration} s",
            "Offered, a second",
            "Counted, a second",
            "Datagrams dropped",
            "Unaccounted for");
        Array.ForEach([200_000, 1_000_000, 4_000_000], rate => Collect(bench, rate));
        Table(
            "From a decision to the last rule, on the nine-router lab with a window of 4 s",
            "Run",
            "First move",
            "Later moves",
            "Of the window, at worst");
        for (int run = 1; run <= bench.Samples && Lab.Lack is null; run++)
        {
            Install(bench, run);
        }

        Console.WriteLine(Lab.Lack is string lack ? $"Skipped: {lack}" : "");
    }

    /// <summary>Each run has a fresh lab, so that the first move includes every program's warming up.</summary>
    private static void Install(Bench bench, int run)
    {
        string[] name = ["--name", $"bench{Environment.ProcessId}"];
        string url = Child.Run(
            bench.WeirProgram,
            [
                "lab", "up", "examples/testbed/links.csv", "--urls", "http://127.0.0.1:0", .. name,
            ]).Output.Split('\n')[0].Split(' ')[^1];
        try
        {
            using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
            for (int round = 0; round < 3; round++)
            {
                // The pause lets the flow be withdrawn, and the hold-down after that pass.
                Thread.Sleep(round == 0 ? 0 : 12_000);
                Child.Run(bench.WeirProgram, ["lab", "traffic", "--duration", "8s", .. name]);
            }

            double[] times =
            [
                .. client.GetFromJsonAsync<Decision[]>($"{url}/api/decisions").Result!.Select(own => own.Milliseconds)
                .OfType<double>().Reverse(),
            ];
            Row(
                $"{run}",
                $"{times[0]:F0} ms",
                string.Join(", ", times[1..].Select(time => $"{time:F0} ms")),
                $"{times.Max() / 4000:0.0%}");
        }
        finally
        {
            Child.Run(bench.WeirProgram, ["lab", "down", .. name]);
        }
    }

    private static void Collect(Bench bench, int rate)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("weir-");
        (string config, IPEndPoint collector) = (Path.Join(folder.FullName, "weir.conf"), FreePort());
        File.WriteAllLines(
            config,
            [
                $"collect {collector}",
                "exporter 127.0.0.1",
                .. Enumerable.Range(0, 64).SelectMany(
                    node => new[] { $"router r{node} 1.1.1.{node}", $"prefix 10.{node}.0.0/16 r{node}" }),
            ]);
        string[] arguments =
        [
            "serve", "--config", config, "--state", Path.Join(folder.FullName, "state.db"), "--urls",
            "http://127.0.0.1:0",
        ];
        using Process server =
            Process.Start(new ProcessStartInfo(bench.WeirProgram, arguments) { RedirectStandardError = true })!;
        try
        {
            string url = server.StandardError.ReadLine()!.Split(' ')[^1];
            (long sent, double seconds) = Send(collector, rate);
            Thread.Sleep(2000);
            using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
            Dictionary<string, double> metrics =
                client.GetStringAsync($"{url}/metrics").Result.Split('\n').Where(line => line is ['w', ..])
                .ToDictionary(line => line.Split(' ')[0], line => double.Parse(line.Split(' ')[1], null));
            (double counted, double dropped) =
                (metrics["weir_flow_records_total"], metrics["weir_exports_dropped_total"]);
            Row(
                $"{sent / seconds:N0}",
                $"{counted / seconds:N0}",
                $"{dropped:N0}",
                $"{sent - counted - (dropped * RecordsPerMessage):N0}");
        }
        finally
        {
            server.Kill();
            server.WaitForExit();
            folder.Delete(recursive: true);
        }
    }

    private static IPEndPoint FreePort()
    {
        using var probe = new UdpClient(new IPEndPoint(IPAddress.Loopback, 0));
        return (IPEndPoint)probe.Client.LocalEndPoint!;
    }

    /// <summary>
    /// Every record is a different flow between two of 64 routers, which is the worst case for the counters.
    /// </summary>
    private static (long Records, double Seconds) Send(IPEndPoint collector, int rate)
    {
        uint[] header = [0x0009_0000 + RecordsPerMessage, 0, 0, 0, 0],
            fields = [0x8_0004, 0xc_0004, 0x1_0004, 0x2_0004, 0x7_0002, 0xb_0002, 0x4_0004, 0x16_0004, 0x15_0004];
        var random = new Random(1);
        uint Host() => 0x0a00_0000 + (uint)random.Next(64 << 16);
        byte[][] messages =
        [
            .. Enumerable.Range(0, 40_000).Select(_ => Words.Write(
                [
                    .. header,
                    0x0100_0004 + (32 * RecordsPerMessage),
                    .. Enumerable.Range(0, RecordsPerMessage)
                    .SelectMany(_ => new uint[] { Host(), Host(), 1500, 1, 443, 6, 1000, 2000 }),
                ])),
        ];
        using var socket = new UdpClient();
        socket.Connect(collector);
        socket.Send(
            Words.Write([.. header, 8 + (4 * (uint)fields.Length), 0x0100_0000 + (uint)fields.Length, .. fields]));
        (Stopwatch clock, long sent) = (Stopwatch.StartNew(), 0);
        for (; sent < (long)Duration * rate; sent += RecordsPerMessage)
        {
            Thread.Sleep(sent > rate * clock.Elapsed.TotalSeconds ? 1 : 0);
            socket.Send(messages[sent / RecordsPerMessage % messages.Length]);
        }

        return (sent, clock.Elapsed.TotalSeconds);
    }
}
