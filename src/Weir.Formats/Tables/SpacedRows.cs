namespace Weir.Formats;

/// <summary>Lines whose cells are parted by white space.</summary>
/// <param name="text">The text.</param>
/// <param name="gap">The spaces it takes to part two cells: 1, or 2 if a cell may hold single spaces.</param>
internal sealed class SpacedRows(string text, int gap) : LineRows(text)
{
    protected override void Split(ReadOnlySpan<char> line)
    {
        for (int at = 0; at < line.Length; at++)
        {
            int start = at;
            while (at < line.Length && (!IsSpace(line[at]) || (gap > 1 && at > start && IsLoneSpace(line[at..]))))
            {
                at++;
            }

            if (at > start)
            {
                AddCell(start, at);
            }
        }
    }

    private static bool IsSpace(char next) => next is <= ' ' or '\u00A0';

    private static bool IsLoneSpace(ReadOnlySpan<char> rest) => rest is [' ', > ' ', ..];
}
