using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json.Nodes;

namespace Weir.Tests.WhatIf;

/// <summary>Real worker processes and a real Redis server, on loopback.</summary>
public sealed class ClusterTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly int _port;

    public ClusterTests()
    {
        using var free = new TcpListener(IPAddress.Loopback, 0);
        free.Start();
        _port = ((IPEndPoint)free.LocalEndpoint).Port;
        CommandRun.In(_folder, "generate waxman --nodes 60 -o links.csv").AssertSucceeded();
    }

    private string Address => $"127.0.0.1:{_port}";

    private string[] Sweep => ["whatif", _folder["links.csv"], "--gravity", "1T"];

    [Fact]
    public void With_one_of_two_workers_killed_every_scenario_appears_once_with_the_local_result()
    {
        using var redis = Redis();
        using Background first = Worker().Await("Joined"), second = Worker().Await("Joined");
        string[] command = [.. Sweep, "--routing", "replan", "--growth", "1,1.5,2"];
        using var sweep = Background.Weir([.. command, "--cluster", Address, "-o", _folder["sweep.json"]]);
        first.Await("Fetched");
        second.Await("Fetched");
        sweep.Await(() => new FileInfo(_folder["sweep.json.partial"]) is { Exists: true, Length: > 8000 });

        first.Kill();

        Assert.False(File.Exists(_folder["sweep.json"]));
        Assert.True(sweep.ExitStatus() == 0, string.Join('\n', sweep.Lines));
        var (local, shared) = (Peaks(CommandRun.Of([.. command, "--json"]).AssertSucceeded().Out), Peaks(
            File.ReadAllText(_folder["sweep.json"])));
        Assert.Equal(local.Select(own => own.Scenario), shared.Select(own => own.Scenario));
        Assert.All(local.Zip(shared), two => Checked.Near(two.First.Peak, two.Second.Peak, 0.001));
        Assert.All([first, second], worker => Assert.Single(worker.Lines, line => line.Contains("Fetched")));
    }

    [Fact]
    public void With_mutual_tls_only_a_certificate_from_the_clusters_authority_gets_in()
    {
        using var redis = Redis();
        string[] member = Certificates("member"), stranger = Certificates("stranger");
        File.AppendAllText(stranger[^1], "\n" + File.ReadAllText(member[^1]));
        using Background first = Worker(member).Await("with mutual TLS"), second = Worker(member)
            .Await("with mutual TLS");

        CommandRun.Of([.. Sweep, "--cluster", Address]).AssertRefused("If they use TLS, give --cert");
        CommandRun.Of([.. Sweep, "--cluster", Address, .. stranger]).AssertRefused("the same authority");
        Assert.DoesNotContain([.. first.Lines, .. second.Lines], line => line.Contains("Fetched"));
        var shared = Peaks(CommandRun.Of([.. Sweep, "--json", "--cluster", Address, .. member]).AssertSucceeded().Out);

        Assert.Equal(Peaks(CommandRun.Of([.. Sweep, "--json"]).Out), shared);
    }

    [Fact]
    public void A_cluster_without_living_workers_is_named()
    {
        using var redis = Redis();
        CommandRun.Of([.. Sweep, "--cluster", Address]).AssertRefused($"Redis at {Address} lists no workers");
        Worker().Await("Joined").Dispose();

        CommandRun.Of([.. Sweep, "--cluster", Address])
            .AssertRefused($"no worker of the cluster at {Address} answers. Tried 127.0.0.1:");
    }

    [Fact]
    public void An_unreachable_cluster_is_named_without_its_password()
    {
        string message = $"no Redis server answers at {Address}. Start";

        CommandRun.Of([.. Sweep, "--cluster", $"{Address},password=secret"]).AssertRefused(message);
        CommandRun.Of("worker", "--cluster", Address).AssertRefused(message);
    }

    [Theory]
    [InlineData("192.0.2.1", "is not loopback, so it needs mutual TLS")]
    [InlineData("0.0.0.0", "the one IP address")]
    public void A_worker_will_not_listen_openly(string address, string message) =>
        CommandRun.Of("worker", "--cluster", Address, "--listen", address).AssertRefused(message);

    public void Dispose() => _folder.Dispose();

    private static List<(string Scenario, double Peak)> Peaks(string json) =>
    [
        .. JsonNode.Parse(json)!["scenarios"]!.AsArray()
            .Select(own => ($"{own!["failed"]![0]} × {own["growth"]} loses {own["lost"]}", (double)own["peak"]!))
            .Order(),
    ];

    private Background Redis() => new Background(
        Background.Require("redis-server", "redis-server"), "--bind", "127.0.0.1", "--port", $"{_port}", "--save", "",
        "--dir", _folder.Root)
        .Await("Ready to accept");

    private Background Worker(params string[] options) =>
        Background.Weir(["worker", "--cluster", Address, "--threads", "1", .. options]);

    /// <summary>Makes an authority and a certificate from it, and returns the options that name them.</summary>
    private string[] Certificates(string name)
    {
        using ECDsa authorityKey = ECDsa.Create(ECCurve.NamedCurves.nistP256), key = ECDsa.Create(
            ECCurve.NamedCurves.nistP256);
        var (from, to) = (DateTimeOffset.Now.AddDays(-1), DateTimeOffset.Now.AddDays(1));
        var request = new CertificateRequest($"CN={name} authority", authorityKey, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        using var authority = request.CreateSelfSigned(from, to);
        using var own = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256)
            .Create(authority, from, to, [1]);
        return
        [
            "--cert", _folder.Write($"{name}.pem", own.ExportCertificatePem()),
            "--key", _folder.Write($"{name}.key", key.ExportPkcs8PrivateKeyPem()),
            "--ca", _folder.Write($"{name}-ca.pem", authority.ExportCertificatePem()),
        ];
    }
}
