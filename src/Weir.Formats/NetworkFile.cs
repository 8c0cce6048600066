namespace Weir.Formats;

/// <summary>
/// Reads a network from a table, REPETITA, GraphML, GML, SNDlib or node-link JSON, told apart by content and
/// possibly gzipped. Writes tables and node-link JSON.
/// </summary>
public static class NetworkFile
{
    /// <summary>Reads a network in which every link has a capacity.</summary>
    /// <exception cref="InputException">The file cannot be read, or is not a valid network.</exception>
    public static Network Read(string path) => Read(path, new ReadOptions());

    /// <summary>Reads a network.</summary>
    /// <exception cref="InputException">The file cannot be read, or is not a valid network.</exception>
    public static Network Read(string path, ReadOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        return Read(InputFile.Read(path, options), options);
    }

    /// <summary>
    /// Writes node-link JSON if the path ends in <c>.json</c>, and otherwise a links table: with tabs for
    /// <c>.tsv</c>, or else commas. A further <c>.gz</c> compresses it.
    /// </summary>
    /// <exception cref="IOException">The file cannot be written. Any earlier file is left as it was.</exception>
    public static void Write(string path, Network network)
    {
        ArgumentNullException.ThrowIfNull(network);
        if (OutputName.IsJson(path))
        {
            NodeLinkWriter.Write(path, network, demands: null);
        }
        else
        {
            LinkTableWriter.Write(path, network);
        }
    }

    /// <summary>Writes what a links table cannot hold: the nodes' order and coordinates, and lone nodes.</summary>
    /// <exception cref="IOException">The file cannot be written. Any earlier file is left as it was.</exception>
    public static void WriteNodes(string path, Network network)
    {
        ArgumentNullException.ThrowIfNull(network);
        NodeTable.Write(path, network);
    }

    internal static Network Read(InputFile file, ReadOptions options)
    {
        var draft = new NetworkDraft(file.Path, options);
        switch (file.Format)
        {
            case FileFormat.Table or FileFormat.Workbook:
                // Nodes come first, so that a nodes table sets their order.
                NodeTable.ReadBeside(file, draft, options);
                LinkTable.Read(file, draft, options);
                break;
            case FileFormat.RepetitaGraph:
                RepetitaGraph.Read(file, draft);
                NodeTable.ReadBeside(file, draft, options);
                break;
            case FileFormat.RepetitaDemands:
                throw ArgumentOrder.DemandsForNetwork(file.Path);
            default:
                GraphNetwork.Read(file.Graph, draft, options);
                NodeTable.ReadBeside(file, draft, options);
                break;
        }

        return draft.Build();
    }
}
