namespace Weir.Formats;

/// <summary>The small phrases that messages are made of.</summary>
internal static class Wording
{
    private const int LongestQuote = 60;

    /// <summary>The start of a text from a file, in quotes and safe for one line of a terminal.</summary>
    public static string Quote(ReadOnlySpan<char> text) =>
        $"\"{OneLine(text[..Math.Min(text.Length, LongestQuote)])}{(text.Length > LongestQuote ? "…" : "")}\"";

    /// <summary>A text without the control characters by which a name could break a line or drive a terminal.</summary>
    public static string OneLine(ReadOnlySpan<char> text)
    {
        char[] shown = text.ToArray();
        for (int at = 0; at < shown.Length; at++)
        {
            shown[at] = char.IsControl(shown[at]) ? ' ' : shown[at];
        }

        return new string(shown);
    }

    /// <summary>"1 link" or "2,500 links".</summary>
    public static string Count(long count, string noun) => count == 1 ? $"1 {noun}" : $"{count:N0} {noun}s";

    /// <summary>The first few texts in quotes, and how many more there are.</summary>
    public static string List(IReadOnlyList<string> texts, int most = 6)
    {
        string[] shown = new string[Math.Min(texts.Count, most)];
        for (int at = 0; at < shown.Length; at++)
        {
            shown[at] = Quote(texts[at]);
        }

        int more = texts.Count - shown.Length;
        return string.Join(", ", shown) + (more > 0 ? $" and {more:N0} more" : "");
    }

    /// <summary>A sentence as it reads after a place and a colon.</summary>
    public static string Clause(string sentence) => char.ToLowerInvariant(sentence[0]) + sentence[1..];
}
