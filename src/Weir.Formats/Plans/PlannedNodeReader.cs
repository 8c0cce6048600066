namespace Weir.Formats;

/// <summary>Reads the nodes of a plan.</summary>
internal static class PlannedNodeReader
{
    public static PlannedNode[] ReadAll(ref JsonCursor json)
    {
        var nodes = new List<PlannedNode>();
        while (json.NextObject())
        {
            nodes.Add(nodes.Count < InputLimits.Nodes
                ? Read(ref json, nodes.Count)
                : throw json.Fault($"more than {InputLimits.Nodes:N0} nodes, which is the limit."));
        }

        return [.. nodes];
    }

    /// <summary>A number of entries, or null.</summary>
    public static int? Entries(ref JsonCursor json, string field) => json.Number() is not double count ? null
        : count is >= 0 and <= int.MaxValue && double.IsInteger(count) ? (int)count
        : throw json.Fault($"the {field} must be a whole number of zero or more.");

    private static PlannedNode Read(ref JsonCursor json, int position)
    {
        (string? name, int? size, int? entries, double? price, bool isShort) = (null, null, null, null, false);
        while (json.NextField())
        {
            switch (json.CurrentText())
            {
                case "name": name = json.Text(); break;
                case "tableSize": size = Entries(ref json, "tableSize"); break;
                case "entries": entries = Entries(ref json, "entries"); break;
                case "price": price = json.Number(); break;
                case "short": isShort = json.Flag(); break;
                default: json.SkipValue(); break;
            }
        }

        return new PlannedNode(name ?? throw json.Fault($"node {position} of the plan needs a \"name\"."))
        {
            TableSize = size,
            Entries = entries ?? 0,
            Price = price ?? 0,
            IsShort = isShort,
        };
    }
}
