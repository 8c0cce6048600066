using System.Diagnostics;

namespace Weir.Flow;

/// <summary>When a search has to stop and hand over what it has. Its clock starts when it is made.</summary>
internal sealed class Deadline(TimeSpan? limit, CancellationToken cancellation)
{
    private readonly long _start = Stopwatch.GetTimestamp();

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(_start);

    /// <summary>The time that is left, if there is a limit.</summary>
    public TimeSpan? Left => limit - Elapsed;

    public bool Passed => cancellation.IsCancellationRequested || (limit is TimeSpan allowed && Elapsed >= allowed);

    /// <summary>A deadline for one stage, after this part of the time that is left.</summary>
    public Deadline Part(double part) => new(Left * part, cancellation);
}
