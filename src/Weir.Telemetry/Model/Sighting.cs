namespace Weir.Telemetry;

/// <summary>One packet, flow record or sample.</summary>
internal struct Sighting
{
    public FlowKey Key;

    /// <summary>Its IP length, times the sampling rate.</summary>
    public long Bytes;

    /// <summary>When a packet was seen or a record was exported, in microseconds since 1970.</summary>
    public long Time;

    /// <summary>How long a record's traffic took, in microseconds.</summary>
    public long Duration;
}
