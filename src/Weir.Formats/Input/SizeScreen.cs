using System.Text.RegularExpressions;

namespace Weir.Formats;

/// <summary>
/// Refuses a file that is plainly past a limit, by counting what is quick to count. Its reader would take many seconds
/// and gigabytes to get that far.
/// </summary>
internal static partial class SizeScreen
{
    /// <summary>
    /// The length of a stream, or as much as passes <paramref name="most"/>. Counting through one small buffer is
    /// several times quicker than reading into fresh memory.
    /// </summary>
    public static long Measure(string path, Stream stream, int most = InputLimits.Bytes)
    {
        (byte[] buffer, long length, int breaks) = (new byte[1 << 16], 0, 0);
        for (int count; length <= most && (count = stream.Read(buffer)) > 0; length += count)
        {
            RequireLines(path, breaks += buffer.AsSpan(0, count).Count((byte)'\n'));
        }

        return length;
    }

    /// <summary>The same test of lines, for input that could be read only once.</summary>
    public static void Lines(string path, ReadOnlySpan<byte> bytes) =>
        RequireLines(path, bytes.Length > Limits.Demands ? bytes.Count((byte)'\n') : 0);

    public static void Rows(InputFile file, Header header, int limit, string things) =>
        Require(file.Path, file.Text.AsSpan().TrimEnd().Count('\n') + 1 - header.Line, limit, $"rows of {things}");

    public static void Lists(string path, FileFormat format, string text)
    {
        // Below this length, nothing could be listed often enough.
        if (text.Length > 8 * InputLimits.ListedLinks)
        {
            (int nodes, int links) = Count(format, text);
            Require(path, nodes, InputLimits.Nodes, "nodes");
            Require(path, links, InputLimits.ListedLinks, "links");
        }
    }

    private static (int Nodes, int Links) Count(FileFormat format, string text) => format switch
    {
        FileFormat.Xml =>
            (text.AsSpan().Count("<node "), text.AsSpan().Count("<edge ") + text.AsSpan().Count("<link ")),
        FileFormat.Gml => (GmlNode().Count(text), GmlEdge().Count(text)),
        FileFormat.RepetitaGraph => (Section(text, "NODES", "\nEDGES") - 2, Section(text, "\nEDGES", "\0") - 2),
        FileFormat.SndlibNative => (Section(text, "\nNODES", "\n)") - 1, Section(text, "\nLINKS", "\n)") - 1),
        FileFormat.Json when text.AsSpan().Count('{') > InputLimits.ListedLinks => JsonCensus.Of(text),
        _ => (0, 0),
    };

    /// <summary>The line breaks from one mark to the next.</summary>
    private static int Section(string text, string from, string to)
    {
        ReadOnlySpan<char> rest = text.IndexOf(from, StringComparison.Ordinal) is int start and >= 0
            ? text.AsSpan(start)
            : [];
        return rest[..(rest.IndexOf(to) is int end and >= 0 ? end : ^0)].TrimEnd().Count('\n');
    }

    /// <summary>No table may be longer than one of demands, under its header.</summary>
    private static void RequireLines(string path, int breaks) => Require(path, breaks - 1, Limits.Demands, "lines");

    private static void Require(string path, int count, int limit, string things)
    {
        if (count > limit)
        {
            throw InputLimits.TooMany(path, limit, things);
        }
    }

    [GeneratedRegex(@"node\s*\[")]
    private static partial Regex GmlNode();

    [GeneratedRegex(@"edge\s*\[")]
    private static partial Regex GmlEdge();
}
