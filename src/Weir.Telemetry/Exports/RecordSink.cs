namespace Weir.Telemetry;

/// <summary>Scales exported counts by their sampling rates, and passes them on.</summary>
/// <param name="found">Takes them.</param>
/// <param name="usualSampling">The rate of an exporter that states none.</param>
internal sealed class RecordSink(Sightings found, long usualSampling)
{
    /// <summary>A petabyte, and a day: more than any one record can truly report.</summary>
    private const double MostBytes = 1e15, LongestDuration = 86_400e6;

    public ReadCounts Counts => found.Counts;

    /// <summary>When the message in hand was sent.</summary>
    public long Time { get; set; }

    public void Add(in FlowKey key, ulong octets, double sampling, double duration)
    {
        double bytes = Math.Round(octets * (sampling >= 1 ? sampling : usualSampling));
        if (bytes > MostBytes)
        {
            Counts.Malformed++;
            return;
        }

        found.NextKey = key;
        found.Add((long)bytes, Time, duration is > 0 and < LongestDuration ? (long)duration : 0);
    }
}
