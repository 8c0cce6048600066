using System.Text;
using Spectre.Console;
using Weir.Formats;

namespace Weir.Cli;

/// <summary>A summary while it is put together: paragraphs and small tables of plain text.</summary>
/// <param name="styled">Whether it is for a terminal, which may show bold text.</param>
internal sealed class Page(bool styled)
{
    private readonly StringBuilder _text = new();

    private readonly bool _bold = styled && !OperatingSystem.IsWindows()
        && Environment.GetEnvironmentVariable("NO_COLOR") is null or ""
        && Environment.GetEnvironmentVariable("TERM") is not (null or "dumb");

    private int _paragraphs;

    /// <summary>The lines of the first paragraph, which answer the question.</summary>
    public List<string> Lead { get; } = [];

    /// <summary>Starts a paragraph with a line that stands out.</summary>
    public void Heading(string line) => Start(line, _bold);

    public void Paragraph(string line) => Start(line, bold: false);

    public void Line(string line) => Append(line, bold: false);

    /// <summary>Adds a table whose first row is its header. The first column is text, and the others figures.</summary>
    public void Table(List<string[]> rows)
    {
        int[] widths = new int[rows[0].Length];
        foreach (string[] row in rows)
        {
            for (int column = 0; column < row.Length; column++)
            {
                row[column] = Wording.OneLine(row[column]);
                widths[column] = Math.Max(widths[column], WidthOf(row[column]));
            }
        }

        foreach (string[] row in rows)
        {
            _text.Append("  ").Append(row[0]).Append(' ', widths[0] - WidthOf(row[0]));
            for (int column = 1; column < row.Length; column++)
            {
                _text.Append(' ', 3 + widths[column] - WidthOf(row[column])).Append(row[column]);
            }

            _text.AppendLine();
        }
    }

    public void PrintTo(TextWriter writer) => writer.Write(_text.ToString().ReplaceLineEndings(writer.NewLine));

    /// <summary>Only a name in another script is worth loading Spectre's tables of character widths for.</summary>
    private static int WidthOf(string text)
    {
        foreach (char letter in text)
        {
            if (letter >= '\u0300' && letter != '→')
            {
                return CellWidth(text);
            }
        }

        return text.Length;
    }

    private static int CellWidth(string text) => text.GetCellWidth();

    private void Start(string line, bool bold)
    {
        _text.Append(_paragraphs++ == 0 ? "" : "\n");
        Append(line, bold);
    }

    private void Append(string line, bool bold)
    {
        line = Wording.OneLine(line);
        _text.AppendLine(bold ? $"\e[1m{line}\e[0m" : line);
        if (_paragraphs == 1)
        {
            Lead.Add(line);
        }
    }
}
