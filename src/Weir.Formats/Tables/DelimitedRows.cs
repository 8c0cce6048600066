using nietras.SeparatedValues;

namespace Weir.Formats;

/// <summary>Rows of text whose cells are parted by one character, and may be quoted.</summary>
internal sealed class DelimitedRows : Rows
{
    private readonly string _path;
    private readonly SepReader _reader;
    private int _nextLine = 1;

    public DelimitedRows(string path, string text, char separator)
    {
        _path = path;
        var options = new SepReaderOptions(new Sep(separator))
        {
            HasHeader = false,
            DisableColCountCheck = true,
            DisableFastFloat = true,
            DisableQuotesParsing = !HasQuotedCell(text, separator),
        };
        try
        {
            _reader = options.FromText(text);
        }
        catch (NotSupportedException error)
        {
            throw Endless(error);
        }
    }

    public override ReadOnlySpan<char> this[int column]
    {
        get
        {
            ReadOnlySpan<char> cell = column < Count ? _reader.Current[column].Span.Trim() : [];
            if (cell is ['"', .. var quoted, '"'])
            {
                cell = (quoted.Contains('"') ? quoted.ToString().Replace("\"\"", "\"") : quoted).Trim();
            }

            return FormulaGuard.Remove(cell);
        }
    }

    public override bool Next()
    {
        try
        {
            if (!_reader.MoveNext())
            {
                return false;
            }
        }
        catch (NotSupportedException error)
        {
            throw Endless(error);
        }

        // Sep misnumbers the first row when it is told that there is no header, so lines are counted here.
        SepReader.Row row = _reader.Current;
        (Line, Count, IsComment) = (_nextLine++, row.ColCount, IsCommentLine(row.Span));
        if (row.Span.ContainsAny('\n', '\r'))
        {
            RefuseStrayQuote(row);
            _nextLine += row.Span.Count('\n') + row.Span.Count('\r') - row.Span.Count("\r\n");
        }

        return true;
    }

    public override void Dispose()
    {
        _reader.Dispose();
        base.Dispose();
    }

    /// <summary>Where no cell starts with a quote, a quote is just a character, as in <c>19" rack</c>.</summary>
    private static bool HasQuotedCell(ReadOnlySpan<char> text, char separator)
    {
        for (int from = 0; text[from..].IndexOf('"') is int offset and >= 0; from += offset + 1)
        {
            if (text[..(from + offset)].TrimEnd(' ') is not [.., char before]
                || before == separator || before is '\n' or '\r')
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>A quote that is never closed swallows the rows below it.</summary>
    private void RefuseStrayQuote(SepReader.Row row)
    {
        for (int column = 0; column < Count; column++)
        {
            ReadOnlySpan<char> cell = row[column].Span.Trim();
            if (row[column].Span.ContainsAny('\n', '\r')
                && (cell is not ['"', .. var quoted, '"'] || quoted.ToString().Replace("\"\"", "").Contains('"')))
            {
                throw new InputException(
                    $"{_path} line {Line}: a quote in column {column + 1} is not closed. Close it or remove it.");
            }
        }
    }

    private InputException Endless(NotSupportedException error) => new(
        $"{_path} line {_nextLine}: the row is too long. Look for a quote that is not closed.",
        error);
}
