namespace Weir.Formats;

/// <summary>Tells formats apart by content. A file's name plays no part.</summary>
internal static class FileFormats
{
    private const StringComparison AnyCase = StringComparison.OrdinalIgnoreCase;

    /// <summary>An xlsx file is a zip archive, and an xls file a compound document.</summary>
    public static bool IsWorkbook(ReadOnlySpan<byte> bytes) =>
        bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    public static string? UnsupportedKind(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xFD, (byte)'7', (byte)'z', (byte)'X', (byte)'Z', ..] => "an xz archive",
        [(byte)'B', (byte)'Z', (byte)'h', _, 0x31, 0x41, ..] => "a bzip2 archive",
        [0x28, 0xB5, 0x2F, 0xFD, ..] => "a Zstandard archive",
        [(byte)'7', (byte)'z', 0xBC, 0xAF, ..] => "a 7-Zip archive",
        _ => null,
    };

    public static FileFormat Of(string text)
    {
        var lines = new SpacedRows(text, gap: 1);
        bool first = true;
        while (lines.Next())
        {
            if (lines.Count == 0 || lines.IsComment)
            {
                continue;
            }

            if ((first ? OfFirstLine(lines) : FileFormat.Table) is var format and not FileFormat.Table)
            {
                return format;
            }

            // GML may open with lines such as Creator and Version.
            if (lines[0].StartsWith("graph", AnyCase) && text.AsSpan(lines.StartOf(0) + 5).TrimStart() is ['[', ..])
            {
                return FileFormat.Gml;
            }

            if (!IsKeyAndValue(lines))
            {
                break;
            }

            first = false;
        }

        return FileFormat.Table;
    }

    private static bool IsKeyAndValue(SpacedRows line) =>
        line[1] is ['"', ..] or [>= '0' and <= '9', ..] && line[0].ToString().All(char.IsAsciiLetter);

    private static FileFormat OfFirstLine(SpacedRows line)
    {
        ReadOnlySpan<char> word = line[0];
        bool counted = line.Count == 2 && char.IsAsciiDigit(line[1][0]);
        return word switch
        {
            ['<', ..] => FileFormat.Xml,
            ['{', ..] or ['[', '{', ..] or "[" or ['/', '*', ..] => FileFormat.Json,
            _ when word.StartsWith("?SNDlib", AnyCase) => FileFormat.SndlibNative,
            "NODES" or "META" when line[1] is "(" => FileFormat.SndlibNative,
            _ when counted && word.Equals("NODES", AnyCase) => FileFormat.RepetitaGraph,
            _ when counted && word.Equals("DEMANDS", AnyCase) => FileFormat.RepetitaDemands,
            _ => FileFormat.Table,
        };
    }
}
