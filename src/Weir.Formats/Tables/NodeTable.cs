namespace Weir.Formats;

/// <summary>Reads and writes a nodes table.</summary>
internal static class NodeTable
{
    /// <summary>Reads the nodes file that the options name, or else the nodes sheet of a workbook.</summary>
    public static void ReadBeside(InputFile network, NetworkDraft draft, ReadOptions options)
    {
        if (options.NodesFile is string path)
        {
            InputFile file = InputFile.Read(path, options);
            Header own = Find(file, alone: file.Sheets.Length == 1, options) ?? throw NotNodes(file);
            SizeScreen.Rows(file, own, InputLimits.Nodes, "nodes");
            Read(own, draft, options);
        }
        else if (network.Sheets.Length > 1 && Find(network, alone: false, options) is Header header)
        {
            Read(header, draft, options);
        }
    }

    public static void Write(string path, Network network) => TableWriter.Write(path, table =>
    {
        (Field Field, Func<Node, object?> Of)[] optional =
        [
            (Fields.Address, node => node.Address),
            (Fields.NodeLabel, node => node.Label),
            (Fields.TableSize, node => node.TableSize),
            (Fields.HostPort, node => node.HostPort),
        ];
        optional = Array.FindAll(optional, column => network.Nodes.Any(node => column.Of(node) is not null));
        table.Header([Fields.NodeName, Fields.Latitude, Fields.Longitude, .. optional.Select(column => column.Field)]);
        foreach (Node node in network.Nodes)
        {
            table.Text(node.Name);
            table.Number(node.Latitude);
            table.Number(node.Longitude);
            Array.ForEach(optional, column => table.Text($"{column.Of(node)}"));
            table.EndRow();
        }
    });

    private static Header? Find(InputFile file, bool alone, ReadOptions options)
    {
        var headers = new List<Header>();
        foreach (Sheet sheet in file.Sheets)
        {
            // Among other sheets, a column of names alone could be a list of anything.
            if (Header.Find(sheet, Fields.OfNode) is Header header && header.Has(Fields.NodeName)
                && (alone || header.Known > 1 || SheetChoice.IsNamed(sheet, SheetChoice.NodeWords))
                && Header.Find(sheet, Fields.OfLink) is not { HasEnds: true, Known: > 2 })
            {
                headers.Add(header);
            }
        }

        return SheetChoice.Best(headers, SheetChoice.NodeWords, Fields.Latitude, options);
    }

    private static void Read(Header header, NetworkDraft draft, ReadOptions options)
    {
        header.Review(options);
        var seen = new HashSet<string>(StringComparer.Ordinal);
        using var table = new Table(header, options);
        while (table.Next())
        {
            string name = table.RequiredText(Fields.NodeName).ToString();
            if (!seen.Add(name))
            {
                throw table.Fault(Fields.NodeName, $"{Wording.Quote(name)} is listed twice. Keep one row for it.");
            }

            draft.Locate(draft.NodeNamed(name), table);
        }
    }

    private static InputException NotNodes(InputFile file) =>
        new($"{file.Path}: this is not a nodes table, which needs a header such as name,latitude,longitude.");
}
