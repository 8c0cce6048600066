namespace Weir.Telemetry;

/// <summary>What the readers have met.</summary>
internal sealed class ReadCounts
{
    /// <summary>IP packets, flow records and sFlow samples that were counted.</summary>
    public long Records;

    /// <summary>Frames and records that hold no IP traffic; or no export, where exports are wanted.</summary>
    public long Ignored;

    /// <summary>Packets and messages that break their format, or end before their addresses.</summary>
    public long Malformed;

    /// <summary>Sets of flow records whose template had not come.</summary>
    public long WithoutTemplate;

    /// <summary>Faults of whole files.</summary>
    public List<string> Warnings { get; } = [];
}
