namespace Weir;

/// <summary>One direction of a connection. A link is known by its position in <see cref="Network.Links"/>.</summary>
/// <param name="Source">Position of the sending node.</param>
/// <param name="Target">Position of the receiving node.</param>
/// <param name="Capacity">In Mb/s. Zero means that the link is down.</param>
public sealed record Link(int Source, int Target, double Capacity)
{
    /// <summary>The operator's name for it. Both directions of a circuit may share one.</summary>
    public string? Name { get; init; }

    /// <summary>The IGP metric, above zero. Among equally good plans, Weir prefers low metrics.</summary>
    public double Metric { get; init; } = 1;

    /// <summary>One-way delay in milliseconds.</summary>
    public double Delay { get; init; }

    /// <summary>Load in Mb/s that Weir may not move.</summary>
    public double Background { get; init; }

    /// <summary>The shared-risk groups that the link belongs to.</summary>
    public IReadOnlyList<string> RiskGroups { get; init; } = [];

    /// <summary>The MPLS label of its adjacency segment, at its sending node.</summary>
    public int? Label { get; init; }

    /// <summary>Its OpenFlow port at the sending node.</summary>
    public int? SourcePort { get; init; }

    /// <summary>Its OpenFlow port at the receiving node.</summary>
    public int? TargetPort { get; init; }

    /// <summary>The address of its interface at the sending node.</summary>
    public System.Net.IPAddress? SourceAddress { get; init; }

    /// <summary>The address of its interface at the receiving node, which is the sender's next hop.</summary>
    public System.Net.IPAddress? TargetAddress { get; init; }

    /// <summary>The other direction of the same circuit.</summary>
    internal Link Reversed() => this with
    {
        Source = Target,
        Target = Source,
        SourcePort = TargetPort,
        TargetPort = SourcePort,
        SourceAddress = TargetAddress,
        TargetAddress = SourceAddress,
    };
}
