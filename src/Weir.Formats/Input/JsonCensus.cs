using System.Runtime.CompilerServices;

namespace Weir.Formats;

/// <summary>
/// Counts the nodes and links of node-link JSON by its brackets alone, which is several times quicker than parsing it.
/// What is wrong with the text is left for its reader to say.
/// </summary>
internal static class JsonCensus
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (int Nodes, int Links) Of(ReadOnlySpan<char> text)
    {
        (int depth, int nodes, int links, bool inNodes, bool inLinks) = (0, 0, 0, false, false);
        for (int at = 0; at < text.Length; at++)
        {
            switch (text[at])
            {
                case '{' when depth++ == 2:
                    (nodes, links) = (nodes + (inNodes ? 1 : 0), links + (inLinks ? 1 : 0));
                    break;
                case '[': depth++; break;
                case '}' or ']': depth--; break;
                case '/': at = EndOfComment(text, at); break;
                case '"':
                    int start = at + 1;
                    at = ClosingQuote(text, start);
                    if (depth == 1)
                    {
                        (inNodes, inLinks) = (text[start..at] is "nodes", text[start..at] is "links" or "edges");
                    }

                    break;
            }
        }

        return (nodes, links);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int ClosingQuote(ReadOnlySpan<char> text, int at)
    {
        while (at < text.Length && text[at] != '"')
        {
            at += text[at] == '\\' ? 2 : 1;
        }

        return Math.Min(at, text.Length);
    }

    /// <summary>The position of its last character.</summary>
    private static int EndOfComment(ReadOnlySpan<char> text, int start)
    {
        string closer = text[start..] is ['/', '*', ..] ? "*/" : "\n";
        int body = Math.Min(start + 2, text.Length), length = text[body..].IndexOf(closer);
        return length < 0 ? text.Length : body + length + closer.Length - 1;
    }
}
