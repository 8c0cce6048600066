using Weir.Formats;

namespace Weir.Cli;

/// <summary>What a plan's summary says of its forwarding tables.</summary>
internal static class TableLines
{
    private const int Named = 8;

    /// <summary>A sentence on tables that overflow.</summary>
    public static string Overflow(IReadOnlyList<PlannedNode> nodes)
    {
        PlannedNode worst = nodes.MaxBy(node => node.Overflow / (node.TableSize ?? 1.0))!;
        int count = nodes.Count(node => node.Overflow > 0);
        return $"{Wording.Count(count, "table")} {(count == 1 ? "overflows" : "overflow")}. The worst is {worst.Name}, "
            + $"with {worst.Entries:N0} paths for {Entries(worst.TableSize!.Value)}: "
            + $"{Figures.Digits(worst.Entries / (double)worst.TableSize, 3)} times its size.";
    }

    public static void WriteStatus(Plan plan, Page page)
    {
        if (plan.Nodes.Count == 0)
        {
            return;
        }

        int full = plan.Nodes.Count(node => node.IsFull);
        int limited = plan.Nodes.Count(node => node.TableSize is not null);
        page.Line(plan.Status == PlanStatus.Invalid ? Overflow(plan.Nodes)
            : full == 0 ? "It fits the tables, and fills none."
            : $"It fits the tables, and fills {full:N0} of {limited:N0}.");
        if (plan.Nodes.Where(node => node.IsShort).Select(node => node.Name).ToArray() is [_, ..] names)
        {
            page.Line($"Short of entries: {string.Join(", ", names.Take(Named))}"
                + (names.Length > Named ? $" and {names.Length - Named:N0} more." : "."));
        }

        if (plan.Fractional is double fractional and > 0)
        {
            page.Line($"Rounding kept {Figures.Percent(plan.Value / fractional)} of the linear program's value.");
        }
    }

    /// <summary>The tables whose entries are worth most, and then the fullest.</summary>
    public static void WriteFullest(Plan plan, bool weighted, Page page)
    {
        PlannedNode[] nodes =
        [
            .. plan.Nodes.Where(node => node is { TableSize: > 0, Entries: > 0 })
                .OrderByDescending(node => node.Entries / (double)node.TableSize!)
                .ThenByDescending(node => node.Price).Take(LinkRanking.Shown),
        ];
        bool priced = plan.Objective == Objective.Throughput && nodes.Any(node => node.Price > 0);
        string[] Gain(string text) => priced ? [text] : [];
        string Worth(PlannedNode node) => weighted ? Figures.Digits(node.Price, 3) : Figures.Rate(node.Price);
        if (nodes.Length > 0)
        {
            page.Heading("Fullest tables");
            page.Table(
            [
                ["Node", "Size", "Entries", .. Gain("Price of an entry")],
                .. nodes.Select(node =>
                    (string[])[node.Name, $"{node.TableSize:N0}", $"{node.Entries:N0}", .. Gain(Worth(node))]),
            ]);
        }
    }

    private static string Entries(int count) => count == 1 ? "1 entry" : $"{count:N0} entries";
}
