namespace Weir.Formats;

/// <summary>A name for each node's files.</summary>
internal static class FileStems
{
    private const int LongestName = 60;

    /// <summary>Names that are safe as files and in a shell, and that differ even where case does not count.</summary>
    public static string[] Of(Network network)
    {
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase) { "con", "prn", "aux", "nul" };
        taken.UnionWith(Enumerable.Range(0, 10).SelectMany(digit => (string[])[$"com{digit}", $"lpt{digit}"]));
        return
        [
            .. network.Nodes.Select((node, position) =>
            {
                string stem = string.Concat(node.Name.Take(LongestName).DefaultIfEmpty().Select((letter, at) =>
                    char.IsLetterOrDigit(letter) || (letter is '-' or '.' && at > 0) ? letter : '_'));
                while (!taken.Add(stem))
                {
                    stem += $"-{position}";
                }

                return stem;
            }),
        ];
    }
}
