namespace Weir.Formats;

/// <summary>Lines of text whose cells are parted by white space.</summary>
/// <param name="text">The text.</param>
/// <param name="gap">The spaces it takes to part two cells: 1, or 2 if a cell may hold single spaces.</param>
internal sealed class SpacedRows(string text, int gap) : Rows
{
    // No table is this wide, but a whole JSON or XML file may be one line.
    private const int MostCells = 100_000;

    private int[] _bounds = new int[32];
    private int _next;

    public override ReadOnlySpan<char> this[int column] =>
        column < Count ? text.AsSpan(StartOf(column), _bounds[(2 * column) + 1] - StartOf(column)) : [];

    /// <summary>The whole of this line, without padding.</summary>
    public ReadOnlySpan<char> Whole => Count == 0 ? [] : text.AsSpan(_bounds[0], _bounds[(2 * Count) - 1] - _bounds[0]);

    /// <summary>Where a cell starts in the text.</summary>
    public int StartOf(int column) => _bounds[2 * column];

    public override bool Next()
    {
        if (_next >= text.Length)
        {
            return false;
        }

        int start = _next;
        int end = text.AsSpan(start).IndexOfAny('\n', '\r') is int length and >= 0 ? start + length : text.Length;
        _next = end + (text.AsSpan(end) is ['\r', '\n', ..] ? 2 : 1);
        Line++;
        Split(start, end);
        IsComment = IsCommentLine(Whole);
        return true;
    }

    private static bool IsSpace(char next) => next is <= ' ' or '\u00A0';

    private void Split(int at, int end)
    {
        ReadOnlySpan<char> line = text.AsSpan(0, end);
        int count = 0;
        while (at < end && count < 2 * MostCells)
        {
            if (IsSpace(line[at]))
            {
                at++;
                continue;
            }

            if (count == _bounds.Length)
            {
                Array.Resize(ref _bounds, 2 * count);
            }

            _bounds[count++] = at;
            while (at < end && (!IsSpace(line[at]) || (gap > 1 && line[at..] is [' ', > ' ', ..])))
            {
                at++;
            }

            _bounds[count++] = at;
        }

        Count = count / 2;
    }
}
