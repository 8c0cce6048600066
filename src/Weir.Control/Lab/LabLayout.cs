using System.Net;
using Weir.Formats;

namespace Weir.Control;

/// <summary>The names, files and addresses of a lab. Router n is the nth node of its network, counted from 1.</summary>
/// <param name="Name">What its namespaces start with.</param>
internal sealed record LabLayout(string Name)
{
    public const int MostRouters = 64, ExportPort = 2055;

    /// <summary>All hosts are in the first, and all links between routers in the second.</summary>
    public const string AllHosts = "10.0.0.0/9", AllLinks = "100.64.0.0/10";

    public string Folder => $"/run/weir-lab-{Name}";

    /// <summary>The network as the lab has it, with its capacities scaled down.</summary>
    public string NetworkPath => Path.Join(Folder, "network.json");

    public string ConfigPath => Path.Join(Folder, "weir.conf");

    /// <summary>Lists the namespaces that it has made.</summary>
    public string NamespacesPath => Path.Join(Folder, "namespaces");

    public static Quad RouterId(int node) => new(0x0aff_0001 + (uint)node);

    public static IPNetwork Hosts(int node) => new(new IPAddress([10, (byte)(node + 1), 0, 0]), 16);

    /// <summary>One of the 250 addresses from which a router's hosts send test traffic, or take it.</summary>
    public static IPAddress Host(int node, int number) => new([10, (byte)(node + 1), 1, (byte)(number + 1)]);

    /// <summary>The interface at which a link starts.</summary>
    public static string Interface(int link) => $"link{link}";

    /// <summary>Its address. The two ends of a circuit share a /30.</summary>
    public static Quad AddressOf(Network network, int link) =>
        new(
            0x6440_0000 + (4 * (uint)Math.Min(link, network.ReverseOf(link)))
                + (link < network.ReverseOf(link) ? 1u : 2));

    public string RouterSpace(int node) => $"{Name}-r{node + 1}";

    public string HostSpace(int node) => $"{Name}-h{node + 1}";

    /// <summary>Holds a router's configs and sockets, and a log and a process ID for each program.</summary>
    public string RouterFolder(int node) => Path.Join(Folder, $"r{node + 1}");

    public Network ReadNetwork() => File.Exists(NetworkPath)
        ? NetworkFile.Read(NetworkPath)
        : throw new IOException($"no lab named {Name} is up. Start one with weir lab up.");
}
