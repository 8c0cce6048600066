namespace Weir.Formats;

/// <summary>What the ending of an output's name asks for. Inputs are known by content instead.</summary>
internal static class OutputName
{
    public static bool IsGzip(string path) => Ends(path, ".gz");

    public static bool IsJson(string path) => EndingOf(path) == ".json";

    public static bool IsTsv(string path) => EndingOf(path) == ".tsv";

    /// <summary>The ending in lower case, before any <c>.gz</c>.</summary>
    public static string EndingOf(string path) =>
        Path.GetExtension(IsGzip(path) ? path[..^3] : path).ToLowerInvariant();

    private static bool Ends(string path, string ending) => path.EndsWith(ending, StringComparison.OrdinalIgnoreCase);
}
