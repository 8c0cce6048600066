namespace Weir.Benchmarks;

/// <summary>What a solver did.</summary>
/// <param name="Seconds">The time that it spent solving.</param>
/// <param name="Value">The value that it reached, or null if it was cut off.</param>
internal sealed record Outcome(double Seconds, double? Value)
{
    /// <summary>The peak resident memory of its process.</summary>
    public double Megabytes { get; init; }

    /// <summary>The gap that it proved, if it proves one.</summary>
    public double? Gap { get; init; }

    /// <summary>Marks a figure that is only a lower limit, because the solver was cut off.</summary>
    public string AtLeast => Value is null ? "> " : "";
}
