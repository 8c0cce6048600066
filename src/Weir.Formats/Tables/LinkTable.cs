using System.Globalization;

namespace Weir.Formats;

/// <summary>Reads a links table, in which a row is a circuit unless the table shows it to be one direction.</summary>
internal static class LinkTable
{
    public const string InterfaceListNote =
        "every row has a reverse row, so it was read as an interface list: each row is one direction.";

    private const string Example = "source,target,capacity";

    public static void Read(InputFile file, NetworkDraft draft, ReadOptions options)
    {
        Header header = Find(file, options) ?? throw NotLinks(NamedSheet(file) ?? file.Sheets[0]);
        RequireCapacity(header, options);
        header.Review(options);
        SizeScreen.Rows(file, header, InputLimits.ListedLinks, "links");

        var rows = new List<Link>();
        using var table = new Table(header, options);
        while (table.Next())
        {
            int source = draft.NodeNamed(table.RequiredText(Fields.Source).ToString());
            Link link = draft.LinkOf(table, source, draft.NodeNamed(table.RequiredText(Fields.Target).ToString()));
            if (header.Has(Fields.Directed))
            {
                draft.Add(link, table.Flag(Fields.Directed, absent: false));
            }
            else if (rows.Count < InputLimits.ListedLinks)
            {
                rows.Add(link);
            }
            else
            {
                throw InputLimits.TooMany(file.Path, InputLimits.ListedLinks, "links");
            }
        }

        bool interfaces = IsInterfaceList(rows);
        if (interfaces)
        {
            options.Note(header.Sheet.Place, InterfaceListNote);
        }

        rows.ForEach(link => draft.Add(link, directed: interfaces));
    }

    /// <summary>The header of the file's links table, or null if it has none.</summary>
    public static Header? Find(InputFile file, ReadOptions options)
    {
        var headers = new List<Header>();
        foreach (Sheet sheet in file.Sheets)
        {
            if (Header.Find(sheet, Fields.OfLink) is { HasEnds: true } header)
            {
                headers.Add(header);
            }
        }

        // "Bandwidth" may head a column of demands too.
        if (NamedSheet(file) is not null || !headers.TrueForAll(IsOnDemandSheet))
        {
            headers.RemoveAll(IsOnDemandSheet);
        }

        return SheetChoice.Best(headers, SheetChoice.LinkWords, Fields.Capacity, options);
    }

    /// <summary>Whether every row has a reverse row. A loop is its own reverse, and so is no evidence.</summary>
    public static bool IsInterfaceList(List<Link> rows)
    {
        var ends = new HashSet<string>(StringComparer.Ordinal);
        rows.ForEach(row => ends.Add(Ends(row.Source, row.Target)));
        return rows.Exists(row => row.Source != row.Target)
            && rows.TrueForAll(row => ends.Contains(Ends(row.Target, row.Source)));
    }

    private static Sheet? NamedSheet(InputFile file) =>
        Array.Find(file.Sheets, sheet => SheetChoice.IsNamed(sheet, SheetChoice.LinkWords));

    private static bool IsOnDemandSheet(Header header) =>
        SheetChoice.IsNamed(header.Sheet, SheetChoice.DemandWords)
        && !SheetChoice.IsNamed(header.Sheet, SheetChoice.LinkWords);

    // Sets of strings come compiled with the runtime, whereas a set of pairs would be compiled at every start.
    private static string Ends(int source, int target) =>
        source.ToString(CultureInfo.InvariantCulture) + " " + target.ToString(CultureInfo.InvariantCulture);

    private static void RequireCapacity(Header header, ReadOptions options)
    {
        if (header.Has(Fields.Capacity))
        {
            return;
        }

        string? rate = Array.Find(header.Cells, cell => Heading.Match(cell, [Fields.Rate]) is { Rank: <= 2 });
        if (rate is not null && options.Capacity is null)
        {
            throw new InputException(
                $"{header.Place}: a {Wording.Quote(rate)} column and no capacity column make this look like demands, "
                + $"not a network. {ArgumentOrder.Reminder} If these are links, name the column capacity.");
        }

        if (options.Capacity is null)
        {
            throw new InputException(
                $"{header.Place}: no capacity column among {Wording.List(header.Cells)}. "
                + "Add one, or give a capacity for all links, as in --capacity 10G.");
        }
    }

    private static InputException NotLinks(Sheet sheet)
    {
        Header? header = Header.Find(sheet, Fields.OfLink);
        if (header is { Known: > 1 })
        {
            return Header.Lacking(sheet, header, header.Has(Fields.Source) ? Fields.Target : Fields.Source, Example);
        }

        return new InputException(
            $"{sheet.Place}: this is not a network that Weir can read. A links table needs a header such as {Example}; "
            + $"the other formats are REPETITA, GraphML, GML, SNDlib and node-link JSON. {ArgumentOrder.Reminder}");
    }
}
