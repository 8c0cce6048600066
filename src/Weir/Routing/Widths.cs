namespace Weir.Routing;

/// <summary>The widest paths out of a node: those whose narrowest link is as wide as can be.</summary>
internal sealed class Widths(Graph graph)
{
    private readonly Frontier _frontier = new();

    /// <summary>The width of the widest path to each node, or zero.</summary>
    public double[] To { get; } = new double[graph.NodeCount];

    public void From(int root, double[] linkWidth)
    {
        Array.Clear(To);
        _frontier.Enqueue(root, -(To[root] = double.PositiveInfinity));
        while (_frontier.TryDequeue(out int node, out double negated))
        {
            foreach (int link in -negated == To[node] ? graph.Leaving(node) : [])
            {
                double width = Math.Min(To[node], linkWidth[link]);
                if (width > To[graph.Head[link]])
                {
                    _frontier.Enqueue(graph.Head[link], -(To[graph.Head[link]] = width));
                }
            }
        }
    }
}
