namespace Weir.Formats;

/// <summary>Makes demands of those that a graph holds.</summary>
internal static class GraphDemands
{
    /// <summary>Returns null for a graph that has links and no demands.</summary>
    public static DemandSeries? Read(Graph graph, NodeLookup nodes, ReadOptions options)
    {
        if (graph.Demands.Count == 0 && graph.Edges.Count > 0)
        {
            return null;
        }

        var series = new DemandSeries(graph.Path);
        var entries = new DemandEntries(nodes, options);
        foreach (Attributes demand in graph.Demands)
        {
            series.Add(demand.Text(Fields.Time), entries.DemandOf(demand));
        }

        return series;
    }
}
