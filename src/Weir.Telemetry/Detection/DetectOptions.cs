namespace Weir.Telemetry;

/// <summary>What to count.</summary>
internal sealed record DetectOptions
{
    public FlowGrain Grain { get; init; } = FlowGrain.Named("src-dst");

    public int Top { get; init; } = 10;

    /// <summary>In microseconds, or null for everything.</summary>
    public long? Window { get; init; } = 60_000_000;

    public int Counters { get; init; } = 65_536;

    /// <summary>With this, the traffic between routers is counted too.</summary>
    public PrefixMap? Prefixes { get; init; }

    /// <summary>The router at which all of it enters, whatever its source.</summary>
    public int? Ingress { get; init; }
}
