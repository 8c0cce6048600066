namespace Weir;

/// <summary>A router or switch.</summary>
/// <param name="Name">Unique within its network.</param>
public sealed record Node(string Name)
{
    /// <summary>Degrees north, where known.</summary>
    public double? Latitude { get; init; }

    /// <summary>Degrees east, where known.</summary>
    public double? Longitude { get; init; }

    /// <summary>The address at which segment-routing policies end, such as its loopback's.</summary>
    public System.Net.IPAddress? Address { get; init; }

    /// <summary>The MPLS label of its node segment.</summary>
    public int? Label { get; init; }

    /// <summary>The entries in its forwarding table: the most paths that may start, end or pass here.</summary>
    public int? TableSize { get; init; }

    /// <summary>The OpenFlow port on which traffic that ends here leaves the network.</summary>
    public int? HostPort { get; init; }
}
