namespace Weir.Telemetry;

/// <summary>Takes what the readers find, a batch at a time.</summary>
internal interface ITrafficSink
{
    /// <summary>The batch is the sink's to change, until it returns.</summary>
    void Add(Span<Sighting> batch);
}
