namespace Weir.Benchmarks;

/// <summary>Prints results as tables, a row at a time, since a row may take minutes.</summary>
internal static class Markdown
{
    public static void Table(string title, params string[] columns)
    {
        Console.WriteLine($"\n## {title}\n");
        Row(columns);
        Row([.. columns.Select(_ => "---")]);
    }

    public static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    public static string Seconds(double seconds) => seconds < 10 ? $"{seconds:F3} s" : $"{seconds:F1} s";

    public static string Percent(double fraction) => $"{100 * fraction:0.#####}%";
}
