using System.Buffers.Binary;
using System.Diagnostics;
using System.Text.Json.Nodes;
using Weir.Telemetry;
using static Weir.Benchmarks.Markdown;

namespace Weir.Benchmarks;

/// <summary>The accuracy, memory and speed of finding large flows.</summary>
internal static class DetectSuite
{
    private const int Turns = 15;

    public static void Run(Bench bench)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("weir-");
        string path = Path.Join(folder.FullName, "traffic.pcap");
        Table(
            "The top ten of a million flows, in ten million packets",
            "Seed",
            "Right",
            "Worst error",
            "Within bounds, of 10,000",
            "Memory");
        foreach (int seed in Enumerable.Range(1, bench.Runs))
        {
            Accuracy(bench, path, seed);
        }

        Table("Reading a capture", "Flows", "Packets", "Weir", "Walk", "Ratio", "Whole command", "tshark", "Ratio");
        Speed(bench, path, new SyntheticCapture(1_000_000, 10_000_000, 60), tshark: false);
        Speed(bench, path, new SyntheticCapture(10_000, 2_000_000, 60), tshark: true);
        folder.Delete(recursive: true);
    }

    private static void Accuracy(Bench bench, string path, int seed)
    {
        var capture = new SyntheticCapture(1_000_000, 10_000_000, 60);
        Write(path, capture, seed);
        var truth = capture.Draw(seed).AggregateBy(
            own => (own.Key.Source, own.Key.Destination), 0L, (sum, own) => sum + own.Length)
            .ToDictionary(own => $"{own.Key.Source} {own.Key.Destination}", own => own.Value);
        var flows = JsonNode.Parse(
            Child.Run(bench.WeirProgram, ["detect", path, "--json", "--top", "10000"]).Output)!["flows"]!.AsArray()
            .Select(
                flow => (
                    Key: $"{flow!["source"]} {flow["destination"]}",
                    Bytes: (long)flow["bytes"]!,
                    Error: (long)flow["error"]!)).ToArray();
        var largest = truth.OrderByDescending(own => own.Value).Take(10);
        Row(
            $"{seed}",
            $"{largest.Zip(flows).Count(both => both.First.Key == both.Second.Key)}",
            $"{flows.Take(10).Max(flow => ((double)flow.Bytes / truth[flow.Key]) - 1):0.000%}",
            $"{flows.Count(flow => flow.Bytes - flow.Error <= truth[flow.Key] && truth[flow.Key] <= flow.Bytes):N0}",
            $"{Child.Run(bench.WeirProgram, ["detect", path], pollMilliseconds: 5).Megabytes:F0} MB");
    }

    private static void Speed(Bench bench, string path, SyntheticCapture capture, bool tshark)
    {
        static double Time(Action work)
        {
            var clock = Stopwatch.StartNew();
            work();
            return clock.Elapsed.TotalSeconds;
        }

        // They take turns, so that a change in the machine's speed falls on all of them.
        Write(path, capture, 1);
        (double Walk, double Own, double Whole)[] turns =
        [
            .. Enumerable.Range(0, Turns).Select(_ => (
                Time(() => Walk(path, capture.Packets)),
                Time(() => Detector.Run(new TrafficFiles([path]), new DetectOptions())),
                Time(() => Child.Run(bench.WeirProgram, ["detect", path])))),
        ];
        double walk = Bench.Median(turns.Select(turn => turn.Walk)), own = Bench.Median(turns.Select(turn => turn.Own));
        double whole = Bench.Median(turns.Select(turn => turn.Whole));
        double? peer = tshark && File.Exists("/usr/bin/tshark")
            ? Child.Run("/usr/bin/tshark", ["-r", path, "-n", "-q", "-z", "conv,ip"]).Seconds
            : null;
        Row(
            $"{capture.Flows:N0}",
            $"{capture.Packets:N0}",
            Seconds(own),
            Seconds(walk),
            $"{own / walk:F2}×",
            Seconds(whole),
            peer is double time ? Seconds(time) : "not run",
            $"{peer / whole:0×}");
    }

    private static void Write(string path, SyntheticCapture capture, int seed)
    {
        using FileStream file = File.Create(path);
        capture.Write(file, seed);
    }

    /// <summary>Reads the file in blocks, and steps from each record's header to the next.</summary>
    private static void Walk(string path, int expected)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read, bufferSize: 0);
        (byte[] buffer, int at, int end, int records) = (new byte[1 << 17], Pcap.FileHeader, 0, 0);
        while (file.Read(buffer, end, buffer.Length - end) is int read and > 0)
        {
            for (end += read; at + Pcap.RecordHeader <= end; records++)
            {
                at += Pcap.RecordHeader + BinaryPrimitives.ReadInt32LittleEndian(buffer.AsSpan(at + 8));
            }

            int passed = Math.Min(at, end);
            buffer.AsSpan(passed, end - passed).CopyTo(buffer);
            (at, end) = (at - passed, end - passed);
        }

        ArgumentOutOfRangeException.ThrowIfNotEqual(records, expected);
    }
}
