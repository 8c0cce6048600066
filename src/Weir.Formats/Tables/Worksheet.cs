using System.Globalization;

namespace Weir.Formats;

/// <summary>One sheet of a workbook. A cell is text, a number or null.</summary>
internal sealed class Worksheet(string path, string name, List<object?[]> rows) : Sheet
{
    /// <summary>Stands in for a separator, which a worksheet does not need.</summary>
    public const char NoSeparator = '\0';

    public override string Place => $"{path} sheet {Wording.Quote(name)}";

    public override string Name => name;

    public override string Separators => NoSeparator.ToString();

    public override Rows Open(char separator) => new Cursor(rows);

    public override int RowsBelow(int line) => rows.Count - line;

    public override string PlaceOf(int line) => $"{Place} row {line}";

    public override string PlaceOf(int line, int column, string heading) =>
        $"{Place} cell {Letters(column)}{line}, column {Wording.Quote(heading)}";

    private static string Letters(int column) =>
        (column < 26 ? "" : Letters((column / 26) - 1)) + (char)('A' + (column % 26));

    private sealed class Cursor(List<object?[]> rows) : Rows
    {
        private object?[] _cells = [];

        public override ReadOnlySpan<char> this[int column] => (column < Count ? _cells[column] : null) switch
        {
            string text => FormulaGuard.Remove(text.AsSpan().Trim()),
            double number => number.ToString(CultureInfo.InvariantCulture),
            _ => [],
        };

        public override bool IsNumber(int column) => column < Count && _cells[column] is double;

        public override bool Next()
        {
            if (Line == rows.Count)
            {
                return false;
            }

            _cells = rows[Line++];
            Count = _cells.Length;

            // A worksheet has no quotes to protect a name that starts with #, so a comment must stand alone.
            IsComment = Count == 1 && IsCommentLine(this[0]);
            return true;
        }
    }
}
