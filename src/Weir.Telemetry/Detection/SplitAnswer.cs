namespace Weir.Telemetry;

/// <summary>
/// Which length of source prefix keeps a destination's largest part within a share, with some probability.
/// </summary>
/// <param name="Share">That share.</param>
/// <param name="Probability">That probability.</param>
/// <param name="LargestShares">The share that each length from 0 to 32 keeps it within.</param>
internal sealed record SplitAnswer(double Share, double Probability, double[] LargestShares)
{
    /// <summary>The shortest that does, if any.</summary>
    public int? Length => Array.FindIndex(LargestShares, largest => largest <= Share) is int length and >= 0
        ? length
        : null;
}
