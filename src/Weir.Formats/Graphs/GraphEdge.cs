namespace Weir.Formats;

/// <summary>An edge of a <see cref="Graph"/>, between two node ids. An undirected edge is a circuit.</summary>
internal sealed record GraphEdge(string Source, string Target, bool Directed, Attributes Attributes);
