namespace Weir.Formats;

/// <summary>A node of a <see cref="Graph"/>. Edges know it by its id, and people by any label it has.</summary>
internal sealed record GraphNode(string Id, Attributes Attributes)
{
    public Point? Point { get; set; }
}
