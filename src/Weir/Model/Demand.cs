namespace Weir;

/// <summary>Traffic offered from one node to another.</summary>
/// <param name="Source">Position of the sending node.</param>
/// <param name="Target">Position of the receiving node.</param>
/// <param name="Rate">In Mb/s.</param>
public readonly record struct Demand(int Source, int Target, double Rate)
{
    /// <summary>The operator's name for it. A plan calls an unnamed demand <c>d0</c>, <c>d1</c>… by position.</summary>
    public string? Name { get; init; }

    /// <summary>What one Mb/s of it is worth to <see cref="Objective.Throughput"/>.</summary>
    public double Weight { get; init; } = 1;
}
