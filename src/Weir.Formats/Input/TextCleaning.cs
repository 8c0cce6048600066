using System.Text;

namespace Weir.Formats;

/// <summary>Removes what copying and pasting add to a text, and keeps every line at its number.</summary>
internal static class TextCleaning
{
    private const string Fence = "```";

    // For each combining accent: the accent, then pairs of a letter and that letter with the accent.
    private static readonly string[] Accents =
    [
        "\u0300AÀEÈIÌOÒUÙaàeèiìoòuù",
        "\u0301AÁCĆEÉIÍNŃOÓSŚUÚYÝZŹaácćeéiínńoósśuúyýzź",
        "\u0302AÂEÊIÎOÔUÛaâeêiîoôuû",
        "\u0303AÃNÑOÕaãnñoõ",
        "\u0308AÄEËIÏOÖUÜaäeëiïoöuüyÿ",
        "\u030AAÅUŮaåuů",
        "\u030CCČEĚNŇRŘSŠZŽcčeěnňrřsšzž",
        "\u0327CÇSŞcçsş",
    ];

    public static string Clean(string text)
    {
        if (text.AsSpan().TrimStart().StartsWith(Fence))
        {
            text = WithoutFence(text);
        }

        return Ascii.IsValid(text) && !text.Contains('\u001B') && !text.Contains('\0') ? text : Tidy(text);
    }

    private static string WithoutFence(string text)
    {
        int open = text.IndexOf(Fence, StringComparison.Ordinal);
        int start = text.IndexOfAny(['\r', '\n'], open);
        int close = text.LastIndexOf(Fence, StringComparison.Ordinal);
        return start < 0 ? "" : text[..open] + text[start..(close > start ? close : text.Length)];
    }

    /// <summary>Drops invisible characters and terminal colours, and joins accents to their letters.</summary>
    private static string Tidy(string text)
    {
        char[] tidy = new char[text.Length];
        int length = 0;
        for (int at = 0; at < text.Length; at++)
        {
            char next = text[at];
            if (next == '\u001B' && text.AsSpan(at + 1) is ['[', .. var code]
                && code.IndexOfAnyExceptInRange('0', ';') is int end and >= 0 && code[end] == 'm')
            {
                at += end + 2;
            }
            else if (next is >= '\u0300' and <= '\u0327' && length > 0 && Join(tidy[length - 1], next) is char joined)
            {
                tidy[length - 1] = joined;
            }
            else if (next is not ('\0' or '\u200B' or '\uFEFF'))
            {
                tidy[length++] = next;
            }
        }

        return new string(tidy, 0, length);
    }

    // string.Normalize does nothing without ICU, which the command does without for the sake of start-up time.
    private static char? Join(char letter, char accent)
    {
        foreach (string pairs in Accents)
        {
            if (pairs[0] == accent && char.IsAsciiLetter(letter) && pairs.IndexOf(letter) is int at and > 0)
            {
                return pairs[at + 1];
            }
        }

        return null;
    }
}
