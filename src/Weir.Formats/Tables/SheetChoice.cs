namespace Weir.Formats;

/// <summary>Picks the sheet of a workbook that holds the links, nodes or demands.</summary>
internal static class SheetChoice
{
    public static readonly string[] LinkWords = ["link", "edge", "circuit", "topolog"];
    public static readonly string[] NodeWords = ["node", "site", "router"];
    public static readonly string[] DemandWords = ["demand", "traffic", "flow", "matrix"];
    public static readonly string[] TransferWords = ["transfer", "job", "backup"];

    public static bool IsNamed(Sheet sheet, string[] words) =>
        Array.Exists(words, word => sheet.Name.Contains(word, StringComparison.OrdinalIgnoreCase));

    /// <summary>
    /// Of the sheets whose header fits, takes the first that is named for the job. Failing that, it takes the first
    /// that fits best. Notes any other that would have done as well.
    /// </summary>
    /// <param name="headers">The header that each candidate has for this job.</param>
    /// <param name="words">What the sheet might be named.</param>
    /// <param name="amount">The field whose column, and then whose own name, makes a header fit better.</param>
    /// <param name="options">Takes the note.</param>
    public static Header? Best(List<Header> headers, string[] words, Field amount, ReadOptions options)
    {
        Header? best = null, rival = null;
        foreach (Header header in headers)
        {
            int lead = best is null ? 1 : Fit(header, words, amount) - Fit(best, words, amount);
            (best, rival) = lead > 0 ? (header, null) : (best, lead == 0 ? rival ?? header : rival);
        }

        if (rival is not null)
        {
            options.Note(best!.Sheet.Place, $"this sheet was read, and not {Wording.Quote(rival.Sheet.Name)}.");
        }

        return best;
    }

    private static int Fit(Header header, string[] words, Field amount) =>
        (IsNamed(header.Sheet, words) ? 4 : 0)
        + (header.ColumnOf(amount) is int column and >= 0 ? (header.Headings[column]!.Rank == 0 ? 3 : 2) : 0);
}
