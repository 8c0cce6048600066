using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Weir.Formats;

/// <summary>Reads NetworkX's node-link JSON, in which a node's id is its name.</summary>
internal static partial class NodeLinkReader
{
    public static Graph Read(string path, string text)
    {
        var options = new JsonDocumentOptions
        {
            AllowTrailingCommas = true,
            CommentHandling = JsonCommentHandling.Skip,
            MaxDepth = InputLimits.Depth,
        };
        try
        {
            using var document = JsonDocument.Parse(QuoteNonFinite(text), options);
            return Read(path, document.RootElement);
        }
        catch (Exception error) when (JsonFault.Is(error))
        {
            throw JsonFault.Of(path, error);
        }
    }

    /// <summary>Python writes NaN and Infinity bare. As text they do harm only where a number is needed.</summary>
    private static string QuoteNonFinite(string text) =>
        text.Contains("NaN", StringComparison.Ordinal) || text.Contains("Infinity", StringComparison.Ordinal)
            ? StringOrNonFinite().Replace(text, match => match.Value is ['"', ..] ? match.Value : $"\"{match.Value}\"")
            : text;

    [GeneratedRegex("""  "(?>[^"\\]+|\\.)*"? | NaN | -?Infinity  """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex StringOrNonFinite();

    private static Graph Read(string path, JsonElement root)
    {
        string edges = HasList(root, "links") ? "links" : "edges";
        if (!HasList(root, "nodes") || !HasList(root, edges))
        {
            throw new InputException(Member(root, "solveSeconds").ValueKind == JsonValueKind.Undefined
                ? $"{path}: this JSON is not a node-link graph, with lists of \"nodes\" and \"links\" or \"edges\"."
                : $"{path}: this is a result that Weir wrote, not a network or demands.");
        }

        var graph = new Graph(path) { HalfDuplex = IsTrue(Member(Member(root, "graph"), "half_duplex")) };
        foreach (JsonElement node in Member(root, "nodes").EnumerateArray())
        {
            ReadNode(node, graph);
        }

        bool directed = IsTrue(Member(root, "directed"));
        foreach (JsonElement edge in Member(root, edges).EnumerateArray())
        {
            string source = TextOf(Member(edge, "source")), target = TextOf(Member(edge, "target"));
            Copy(edge, graph.AddEdge(source, target, directed, $"{edges}[{graph.Edges.Count}]").Attributes);
        }

        ReadDemands(Member(Member(root, "graph"), "demands"), graph);
        return graph;
    }

    private static void ReadNode(JsonElement element, Graph graph)
    {
        // Files made for D3 give no ids, and their links count nodes from zero.
        string id = TextOf(element.ValueKind == JsonValueKind.Object ? Member(element, "id") : element);
        string position = graph.Nodes.Count.ToString(CultureInfo.InvariantCulture);
        GraphNode node = graph.AddNode(id.Length > 0 ? id : position, $"nodes[{position}]");
        node.Attributes.Add(Fields.NodeName, id);
        Copy(element, node.Attributes);
        if (Member(element, "pos") is { ValueKind: JsonValueKind.Array } pos && pos.GetArrayLength() == 2)
        {
            node.Point = Point.Parse(TextOf(pos[0]), TextOf(pos[1]));
        }
    }

    /// <summary>Demands are a list of objects, or rates by source and then by target.</summary>
    private static void ReadDemands(JsonElement demands, Graph graph)
    {
        if (demands.ValueKind == JsonValueKind.Array)
        {
            foreach (JsonElement demand in demands.EnumerateArray())
            {
                Copy(demand, graph.AddDemand($"graph.demands[{graph.Demands.Count}]"));
            }
        }

        foreach (JsonProperty source in Members(demands))
        {
            string place = $"graph.demands[{Wording.Quote(source.Name)}]";
            if (source.Value.ValueKind != JsonValueKind.Object)
            {
                throw new InputException($"{graph.Path} {place}: expected rates by target, as in {{ \"B\": 40 }}.");
            }

            foreach (JsonProperty target in Members(source.Value))
            {
                Attributes demand = graph.AddDemand($"{place}[{Wording.Quote(target.Name)}]");
                demand.Add(Fields.Source, source.Name);
                demand.Add(Fields.Target, target.Name);
                demand.Add(Fields.Rate, TextOf(target.Value));
            }
        }
    }

    private static void Copy(JsonElement element, Attributes attributes)
    {
        foreach (JsonProperty member in Members(element))
        {
            attributes.Add(member.Name, TextOf(member.Value));
        }
    }

    private static IEnumerable<JsonProperty> Members(JsonElement element) =>
        element.ValueKind == JsonValueKind.Object ? element.EnumerateObject() : Enumerable.Empty<JsonProperty>();

    private static JsonElement Member(JsonElement element, string name) =>
        element.ValueKind == JsonValueKind.Object && element.TryGetProperty(name, out JsonElement member)
            ? member
            : default;

    private static bool HasList(JsonElement element, string name) =>
        Member(element, name).ValueKind == JsonValueKind.Array;

    private static bool IsTrue(JsonElement element) => TextOf(element) is "true" or "True" or "1";

    /// <summary>Python takes 1.0 and 1 for the same node, and writes a grid's node (0, 1) as a list.</summary>
    private static string TextOf(JsonElement element) => element.ValueKind switch
    {
        JsonValueKind.Undefined or JsonValueKind.Null => "",
        JsonValueKind.String => element.GetString()!,
        JsonValueKind.Number when !element.TryGetInt64(out _) && element.TryGetDouble(out double number) =>
            number.ToString(CultureInfo.InvariantCulture),
        JsonValueKind.Array => string.Join(", ", element.EnumerateArray().Select(TextOf)),
        _ => element.GetRawText(),
    };
}
