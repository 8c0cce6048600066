namespace Weir.Formats;

/// <summary>
/// Lines whose cells are parted by one character, and never quoted. Most tables are like this, and Sep's vector
/// parser takes longer to compile at start-up than a small one takes to read and plan.
/// </summary>
internal sealed class PlainRows(string text, char separator) : LineRows(text)
{
    public override ReadOnlySpan<char> this[int column] => FormulaGuard.Remove(base[column].Trim());

    protected override void Split(ReadOnlySpan<char> line)
    {
        int start = 0;
        for (int at = 0; at < line.Length; at++)
        {
            if (line[at] == separator)
            {
                AddCell(start, at);
                start = at + 1;
            }
        }

        AddCell(start, line.Length);
    }
}
