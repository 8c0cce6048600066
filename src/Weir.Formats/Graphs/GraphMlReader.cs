using System.Xml.Linq;

namespace Weir.Formats;

/// <summary>Reads GraphML. Nested graphs are flattened, since they only group nodes for drawing.</summary>
internal sealed class GraphMlReader
{
    private readonly Dictionary<string, string> _names = new(StringComparer.Ordinal);
    private readonly XElement[] _keysWithDefaults;

    private GraphMlReader(XElement root)
    {
        foreach (XElement key in root.Children("key"))
        {
            _names[IdOf(key)] = (string?)key.Attribute("attr.name") ?? IdOf(key);
        }

        _keysWithDefaults = [.. root.Children("key").Where(key => key.Child("default") is not null)];
    }

    public static Graph Read(string path, XElement root)
    {
        if (root.Children("graph").ToArray() is not [XElement top])
        {
            throw new InputException($"{path}: a GraphML network needs exactly one <graph> under its root.");
        }

        var reader = new GraphMlReader(root);
        var graph = new Graph(path);
        foreach (XElement element in top.Descendants())
        {
            switch (element.Name.LocalName)
            {
                case "node":
                    reader.ReadData(element, graph.AddNode(IdOf(element), element.Place()).Attributes);
                    break;
                case "edge":
                    reader.ReadEdge(element, graph);
                    break;
                case "hyperedge":
                    throw new InputException($"{path} {element.Place()}: a link has two ends. Replace the hyperedge.");
            }
        }

        return graph;
    }

    private static string IdOf(XElement element) => (string?)element.Attribute("id") ?? "";

    private void ReadEdge(XElement element, Graph graph)
    {
        bool directed = (string?)element.Attribute("directed") is string own
            ? own is "true" or "1"
            : (string?)element.Parent!.Attribute("edgedefault") == "directed";
        string source = (string?)element.Attribute("source") ?? "", target = (string?)element.Attribute("target") ?? "";
        ReadData(element, graph.AddEdge(source, target, directed, element.Place()).Attributes);
    }

    private void ReadData(XElement element, Attributes attributes)
    {
        // Data with elements inside is a drawing program's, and yEd keeps the label there. A node's "id" data is
        // only a serial number, and no better a name than the id that edges use.
        string kind = element.Name.LocalName;
        foreach (XElement data in element.Children("data"))
        {
            string key = (string?)data.Attribute("key") ?? "", name = _names.GetValueOrDefault(key, key);
            if (data.HasElements)
            {
                attributes.Add("label", data.Descendants().FirstOrDefault(IsLabel)?.Value);
            }
            else if (name != "id" || kind != "node")
            {
                attributes.Add(name, data.Value);
            }
        }

        // Defaults come last, so that the element's own values win.
        foreach (XElement key in _keysWithDefaults)
        {
            if ((string?)key.Attribute("for") is var scope && (scope is null or "all" || scope == kind))
            {
                attributes.Add(_names[IdOf(key)], key.Child("default")!.Value);
            }
        }
    }

    private static bool IsLabel(XElement element) => element.Name.LocalName is "NodeLabel" or "EdgeLabel";
}
