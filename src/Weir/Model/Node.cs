namespace Weir;

/// <summary>A router or switch.</summary>
/// <param name="Name">Unique within its network.</param>
public sealed record Node(string Name)
{
    /// <summary>Degrees north, where known.</summary>
    public double? Latitude { get; init; }

    /// <summary>Degrees east, where known.</summary>
    public double? Longitude { get; init; }
}
