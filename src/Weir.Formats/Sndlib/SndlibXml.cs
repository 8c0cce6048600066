using System.Xml.Linq;

namespace Weir.Formats;

/// <summary>Reads SNDlib's XML syntax. A traffic matrix is a network with demands and no links.</summary>
internal static class SndlibXml
{
    public static Graph Read(string path, XElement root)
    {
        var instance = new SndlibInstance(path);
        if (root.Child("meta").Child("unit") is XElement unit)
        {
            instance.SetUnit(unit.Value.Trim(), unit.Place());
        }

        XElement? structure = root.Child("networkStructure"), nodes = structure.Child("nodes");
        bool drawn = (string?)nodes?.Attribute("coordinatesType") == "pixel";
        foreach (XElement node in nodes.Children("node"))
        {
            XElement? at = drawn ? null : node.Child("coordinates");
            instance.AddNode(IdOf(node) ?? "", Point.Parse(at.Child("x")?.Value, at.Child("y")?.Value), node.Place());
        }

        foreach (XElement link in structure.Child("links").Children("link"))
        {
            string? capacity = link.Child("preInstalledModule").Child("capacity")?.Value;
            instance.AddLink(
                IdOf(link), Text(link, "source") ?? "", Text(link, "target") ?? "", capacity, link.Place());
        }

        foreach (XElement demand in root.Child("demands").Children("demand"))
        {
            (string? source, string? target) = (Text(demand, "source"), Text(demand, "target"));
            instance.AddDemand(
                IdOf(demand), source, target, Text(demand, "routingUnit"), Text(demand, "demandValue"), demand.Place());
        }

        return instance.Graph;
    }

    private static string? IdOf(XElement element) => (string?)element.Attribute("id");

    private static string? Text(XElement parent, string name) => parent.Child(name)?.Value;
}
