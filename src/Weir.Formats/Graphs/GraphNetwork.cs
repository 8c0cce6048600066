namespace Weir.Formats;

/// <summary>Makes a network of a graph's nodes and edges, both in the file's order.</summary>
internal static class GraphNetwork
{
    public static void Read(Graph graph, NetworkDraft draft, ReadOptions options)
    {
        if (graph.Edges.Count == 0 && graph.Demands.Count > 0)
        {
            throw ArgumentOrder.DemandsForNetwork(graph.Path);
        }

        draft.HalfDuplex |= graph.HalfDuplex;
        if (graph.HasCandidateLinks && options.Capacity is null)
        {
            TakeCandidatesDown(graph, options);
        }

        Dictionary<string, int> positions = AddNodes(graph, draft);
        foreach (GraphEdge edge in graph.Edges)
        {
            int source = Find(edge.Source, edge, positions), target = Find(edge.Target, edge, positions);
            ZooSpeed.Supply(edge.Attributes);
            draft.Add(draft.LinkOf(edge.Attributes, source, target), edge.Directed);
        }

        NoteUnused(graph, options);
    }

    private static void TakeCandidatesDown(Graph graph, ReadOptions options)
    {
        List<GraphEdge> candidates = graph.Edges.FindAll(edge => !edge.Attributes.Has(Fields.Capacity));
        if (candidates.Count == 0)
        {
            return;
        }

        if (candidates.Count == graph.Edges.Count)
        {
            throw new InputException(
                $"{graph.Path}: no link has pre-installed capacity. Give one for all links, as in --capacity 10G.");
        }

        candidates.ForEach(edge => edge.Attributes.Add(Fields.Capacity, "0"));
        options.Note(
            graph.Path,
            $"{Wording.Count(candidates.Count, "link")} without pre-installed capacity will be down, unless "
            + "--capacity gives one.");
    }

    private static void NoteUnused(Graph graph, ReadOptions options)
    {
        // The Zoo's own attributes, whose names all start alike, are remarks rather than data.
        string[] unused =
        [
            .. graph.Edges.SelectMany(edge => edge.Attributes.Unknown).Distinct()
                .Where(name => name != "key" && !name.StartsWith("Link", StringComparison.Ordinal)),
        ];
        if (unused.Length > 0)
        {
            options.Note(graph.Path, $"link attributes that are not used: {Wording.List(unused)}.");
        }
    }

    private static Dictionary<string, int> AddNodes(Graph graph, NetworkDraft draft)
    {
        var positions = new Dictionary<string, int>(StringComparer.Ordinal);
        foreach (GraphNode node in graph.Nodes)
        {
            if (node.Id.Length == 0 || !positions.TryAdd(node.Id, positions.Count))
            {
                string fault = node.Id.Length == 0 ? "the node has no id" : $"the id {Wording.Quote(node.Id)} is taken";
                throw new InputException($"{node.Attributes.Place}: {fault}. Give every node an id of its own.");
            }
        }

        draft.AddLabelled(graph.Nodes.ConvertAll(node => node.Attributes.Name(Fields.NodeName) ?? node.Id));
        draft.LocateAll(graph.Nodes.ConvertAll(node => node.Point));
        for (int node = 0; node < graph.Nodes.Count; node++)
        {
            draft.Locate(node, graph.Nodes[node].Attributes);
        }

        return positions;
    }

    private static int Find(string id, GraphEdge edge, Dictionary<string, int> positions) =>
        positions.TryGetValue(id, out int position) ? position : throw new InputException(
            id.Length == 0
                ? $"{edge.Attributes.Place}: the link needs both a source and a target."
                : $"{edge.Attributes.Place}: no node has the id {Wording.Quote(id)}."
                    + Spelling.Suggest(id, positions.Keys));
}
