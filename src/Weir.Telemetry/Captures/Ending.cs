namespace Weir.Telemetry;

/// <summary>Why the reading of a file stopped.</summary>
internal enum Ending
{
    Whole,
    CutOff,

    /// <summary>A length makes no sense, so the next record cannot be found.</summary>
    Damaged,
}
