using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace Weir.Formats;

/// <summary>Turns bytes into text: UTF-8, UTF-16 or UTF-32 with or without a mark, or else Windows-1252.</summary>
internal static class TextDecoding
{
    public static string Decode(ReadOnlySpan<byte> bytes, string path, ReadOptions options)
    {
        if (WideEncoding(bytes) is Encoding wide)
        {
            return wide.GetString(bytes).TrimStart('\uFEFF');
        }

        if (IsBinary(bytes))
        {
            throw new InputException($"{path}: this is neither text nor an Excel workbook.");
        }

        bytes = bytes is [0xEF, 0xBB, 0xBF, ..] ? bytes[3..] : bytes;
        return Utf8.IsValid(bytes) ? Encoding.UTF8.GetString(bytes) : DecodeLegacy(bytes, path, options);
    }

    /// <summary>UTF-16 or UTF-32, known by its mark or by the zeros in the opening characters.</summary>
    public static Encoding? WideEncoding(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xFF, 0xFE, 0, 0, ..] or [not 0, _, 0, 0, not 0, _, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] or [0, 0, _, not 0, 0, 0, _, not 0, ..] => new UTF32Encoding(bigEndian: true, false),
        [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
        _ => null,
    };

    private static bool IsBinary(ReadOnlySpan<byte> bytes)
    {
        ReadOnlySpan<byte> start = bytes[..Math.Min(bytes.Length, 1024)];
        int controls = 0;
        foreach (byte next in start)
        {
            controls += next is (> 0 and < 9) or (> 13 and < 26) ? 1 : 0;
        }

        return controls > 1 + (start.Length / 64) || start is [0, 0, 0, 0, ..];
    }

    private static string DecodeLegacy(ReadOnlySpan<byte> bytes, string path, ReadOptions options)
    {
        if (DeclaredEncoding(bytes) is Encoding declared)
        {
            return declared.GetString(bytes);
        }

        // Runs of valid UTF-8 are kept, since a file edited in two programs holds both encodings.
        Encoding western = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
        char[] text = new char[bytes.Length];
        int length = 0, line = 0;
        while (Utf8.ToUtf16(bytes, text.AsSpan(length), out int read, out int written, replaceInvalidSequences: false)
            is var status)
        {
            length += written;
            if (status == OperationStatus.Done)
            {
                break;
            }

            line = line > 0 ? line : text.AsSpan(0, length).Count('\n') + 1;
            length += western.GetChars(bytes.Slice(read, 1), text.AsSpan(length));
            bytes = bytes[(read + 1)..];
        }

        options.Note(
            $"{path} line {line}", "not UTF-8, so read as Windows-1252. If names look wrong, save it as UTF-8.");
        return new string(text, 0, length);
    }

    private static Encoding? DeclaredEncoding(ReadOnlySpan<byte> bytes)
    {
        string start = Encoding.Latin1.GetString(bytes[..Math.Min(bytes.Length, 100)]);
        int at = start.IndexOf("encoding=", StringComparison.Ordinal);
        return start.StartsWith("<?xml", StringComparison.Ordinal) && at > 0
            && start[at..].Split('"', '\'') is [_, string name, ..]
            ? CodePagesEncodingProvider.Instance.GetEncoding(name)
            : null;
    }
}
