namespace Weir.Telemetry;

/// <summary>
/// A flow whose true count lies between <see cref="Bytes"/> less <see cref="Error"/>, and <see cref="Bytes"/>.
/// </summary>
internal record struct Counter
{
    public FlowKey Key;
    public long Bytes;
    public long Error;
}
