namespace Weir.Formats;

/// <summary>
/// A spreadsheet runs a cell that starts with = + - or @ as a formula, unless an apostrophe comes first. Names that
/// already start with apostrophes before such a sign get one more, so that reading undoes writing exactly.
/// </summary>
internal static class FormulaGuard
{
    public static string Add(string name) => NeedsGuard(name) ? "'" + name : name;

    public static ReadOnlySpan<char> Remove(ReadOnlySpan<char> cell) =>
        cell is ['\'', ..] && NeedsGuard(cell) ? cell[1..] : cell;

    private static bool NeedsGuard(ReadOnlySpan<char> name) => name.TrimStart('\'') is ['=' or '+' or '-' or '@', ..];
}
