using System.Net;
using System.Net.Sockets;
using Weir.Telemetry;
using Weir.Tests.Tables;
using static Weir.Tests.Telemetry.Wire;

namespace Weir.Tests.Telemetry;

/// <summary>Real exporters' messages, with tshark as the judge.</summary>
public sealed class PeerTests : IDisposable
{
    private readonly TempFolder _folder = new();

    [Theory]
    [InlineData("ipfix")]
    [InlineData("ipfix_test_mikrotik", "_tpl", "_data258", "_data259")]
    [InlineData("ipfix_test_openbsd_pflow", "_tpl", "_data")]
    [InlineData("netflow5")]
    [InlineData("netflow5_test_juniper_mx80")]
    [InlineData("netflow9_test_cisco_1941K9")]
    [InlineData("netflow9_test_cisco_asr9k", "_tpl260", "_data260")]
    [InlineData("netflow9_test_huawei_netstream", "_tpl", "_data")]
    [InlineData("netflow9_test_softflowd_tpl_data")]
    public void Routers_exports_have_tsharks_totals(string stem, params string[] parts)
    {
        string[] files =
            [.. parts.DefaultIfEmpty("").Select(part => PublicData.File($"flow-exports/{stem}{part}.dat"))];
        string capture = _folder.Write(
            "exports.pcap",
            Capture(101, files.Select(File.ReadAllBytes).SelectMany(Messages).Select(own => Udp4(own))));

        long total = ExportedBytes(capture);

        Assert.Equal((total, total), (Total(files), Total(capture, "--exports")));
    }

    [Theory]
    [InlineData("5", "10.0.0.0/8")]
    [InlineData("9", "2001:db8::/32")]
    [InlineData("10", "10.0.0.0/8")]
    [InlineData("10", "2001:db8::/32")]
    public void Softflowds_exports_have_the_totals_of_tshark_and_of_the_packets(string version, string prefix)
    {
        string program = Background.Require("softflowd", "softflowd");
        using (var file = File.Create(_folder["packets.pcap"]))
        {
            new SyntheticCapture(200, 3000, 10) { Prefixes = [IPNetwork.Parse(prefix)] }.Write(file, 1);
        }

        using var collector = new UdpClient(new IPEndPoint(IPAddress.Loopback, 0));
        using var exporter = new Background(
            program, "-d", "-6", "-r", _folder["packets.pcap"], "-v", version, "-n",
            $"{collector.Client.LocalEndPoint}", "-c", "none");
        Assert.Equal(0, exporter.ExitStatus());
        var (frames, from) = (new List<byte[]>(), (IPEndPoint?)null);
        while (collector.Available > 0)
        {
            frames.Add(Udp4(collector.Receive(ref from)));
        }

        string capture = _folder.Write("exports.pcap", Capture(101, frames));
        long total = ExportedBytes(capture);
        Assert.Equal((total, total), (Total(capture, "--exports"), Total(_folder["packets.pcap"])));
    }

    [Theory]
    [InlineData("netflow", """targets='"127.0.0.1:2055"' active_timeout=1""")]
    [InlineData("ipfix", """targets='"127.0.0.1:2055"' sampling=4""")]
    [InlineData("sflow", """targets='"127.0.0.1:6343"' sampling=4 header=64 agent=127.0.0.1""")]
    public void Open_vSwitchs_exports_have_tsharks_totals(string kind, string settings)
    {
        SwitchLab.SkipUnlessAvailable();
        Background.Require("tshark", "dumpcap");
        using var lab = new SwitchLab();
        lab.Start(new Network([new Node("A")], []), ["", "A,,1,,"], 10);
        lab.Shell("ip link set lo up; ovs-ofctl -O OpenFlow13 add-flow s0 actions=in_port");
        string live = _folder["live.pcapng"], capture = _folder["exports.pcapng"];
        using var dump = lab.Begin("dumpcap", "-q", "-i", "lo", "-f", "udp", "-w", live).Await("File: ");
        lab.Shell($"ovs-vsctl set bridge s0 {kind}=@it -- --id=@it create {kind} {settings}");

        lab.Send(0, "10.1", "10.2", 200);

        dump.Await(() => new FileInfo(live).Length > 3000 && Total(live, "--exports") > 2000).Kill();
        using (var copy = new Background("editcap", live, capture))
        {
            copy.ExitStatus();
        }

        long total = kind == "sflow"
            ? 4 * Fields(capture, "ip.len").Sum(packet => packet[0].Skip(1).Sum())
            : ExportedBytes(capture);
        Assert.Equal(total, Total(capture, "--exports"));
    }

    public void Dispose() => _folder.Dispose();

    private static long Total(params string[] arguments) =>
        (long)DetectJson([.. arguments, "--window", "all"])["totalBytes"]!;

    /// <summary>The files of v5 and IPFIX may hold several messages.</summary>
    private static IEnumerable<byte[]> Messages(byte[] file)
    {
        for (int at = 0, length; at < file.Length; at += length)
        {
            int size = (file[at + 2] << 8) + file[at + 3];
            length = file[at + 1] switch { 5 => 24 + (48 * size), 10 => size, _ => file.Length };
            yield return file[at..(at + length)];
        }
    }

    private static long ExportedBytes(string capture)
    {
        long total = Fields(capture, "cflow.octets", "cflow.samplerate")
            .Sum(packet => packet[0].Sum() * Math.Max(1, packet[1].Sum()));
        Assert.True(total > 0);
        return total;
    }

    /// <summary>The values of each field in each packet.</summary>
    private static long[][][] Fields(string capture, params string[] fields)
    {
        using var tshark = new Background(
            Background.Require("tshark", "tshark"),
            ["-r", capture, "-n", "-T", "fields", .. fields.SelectMany(field => new[] { "-e", field })]);
        Assert.Equal(0, tshark.ExitStatus());
        return
        [
            .. tshark.Lines.Where(line => line is [>= '0' and <= '9', ..]).Select(line => Array.ConvertAll(
                line.Split('\t'), cell =>
                    Array.ConvertAll(cell.Split(',', StringSplitOptions.RemoveEmptyEntries), long.Parse))),
        ];
    }
}
