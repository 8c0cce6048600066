namespace Weir.Telemetry;

/// <summary>The counts of one window.</summary>
/// <param name="Flows">The flows that have a counter, in no order.</param>
/// <param name="Total">The bytes of all flows.</param>
/// <param name="Floor">No other flow has more bytes than this.</param>
internal sealed record Tally(Counter[] Flows, long Total, long Floor)
{
    public IEnumerable<Counter> Largest(int count) => Flows.OrderByDescending(flow => flow.Bytes).Take(count);
}
