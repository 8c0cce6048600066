namespace Weir.Formats;

/// <summary>Text without quoting, in which every line is a row and every cell a stretch of the text.</summary>
internal abstract class LineRows(string text) : Rows
{
    // No table is this wide, but a whole JSON or XML file may be one line.
    private const int MostCells = 100_000;

    private int[] _starts = new int[16];
    private int[] _ends = new int[16];
    private int _lineStart;
    private int _lineEnd;
    private int _nextLine;

    /// <summary>The whole of this line.</summary>
    public ReadOnlySpan<char> Whole => text.AsSpan(_lineStart, _lineEnd - _lineStart);

    public override ReadOnlySpan<char> this[int column] =>
        column < Count ? text.AsSpan(StartOf(column), _ends[column] - _starts[column]) : [];

    /// <summary>Where a cell starts in the text.</summary>
    public int StartOf(int column) => _lineStart + _starts[column];

    public override bool Next()
    {
        if (_nextLine >= text.Length)
        {
            return false;
        }

        ReadOnlySpan<char> rest = text.AsSpan(_nextLine);
        int length = rest.IndexOfAny('\n', '\r') is int found and >= 0 ? found : rest.Length;
        (_lineStart, _lineEnd) = (_nextLine, _nextLine + length);
        _nextLine = _lineEnd + (rest[length..] is ['\r', '\n', ..] ? 2 : 1);
        (Line, Count, IsComment) = (Line + 1, 0, IsCommentLine(rest[..length]));
        Split(rest[..length]);
        return true;
    }

    /// <summary>Calls <see cref="AddCell"/> for each cell of the line.</summary>
    protected abstract void Split(ReadOnlySpan<char> line);

    protected void AddCell(int start, int end)
    {
        if (Count == _starts.Length)
        {
            if (Count >= MostCells)
            {
                return;
            }

            Array.Resize(ref _starts, 2 * Count);
            Array.Resize(ref _ends, 2 * Count);
        }

        (_starts[Count], _ends[Count]) = (start, end);
        Count++;
    }
}
