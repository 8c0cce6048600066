using System.Text.Json;

namespace Weir.Formats;

/// <summary>Writes node-link JSON for NetworkX: a directed multigraph, which can hold any network.</summary>
internal static class NodeLinkWriter
{
    public static void Write(string path, Network network, IReadOnlyList<Demand>? demands) =>
        AtomicFile.Write(path, stream =>
        {
            using var json = new JsonLines(stream);
            json.Field("directed").WriteBooleanValue(true);
            json.Field("multigraph").WriteBooleanValue(true);
            json.List("nodes", network.Nodes.Count, (item, at) => WriteNode(item, network.Nodes[at]));
            json.List("edges", network.Links.Count, (item, at) => WriteLink(item, network, network.Links[at]));
            json.Open("graph");
            if (network.HalfDuplex)
            {
                json.Field("half_duplex").WriteBooleanValue(true);
            }

            if (demands is not null)
            {
                json.List("demands", demands.Count, (item, at) => WriteDemand(item, network, demands[at]));
            }

            json.End();
            json.End();
        });

    private static void WriteNode(Utf8JsonWriter json, Node node)
    {
        json.WriteString("id", node.Name);
        WriteUnless(json, Fields.Latitude, node.Latitude, usual: null);
        WriteUnless(json, Fields.Longitude, node.Longitude, usual: null);
        WriteUnless(json, Fields.NodeLabel, node.Label, usual: null);
        WriteUnless(json, Fields.TableSize, node.TableSize, usual: null);
        WriteUnless(json, Fields.HostPort, node.HostPort, usual: null);
        WriteIfAny(json, Fields.Address, node.Address);
    }

    private static void WriteLink(Utf8JsonWriter json, Network network, Link link)
    {
        WriteEnds(json, network, link.Source, link.Target, link.Name);
        json.WriteNumber(Fields.Capacity.Name, link.Capacity);
        json.WriteNumber(Fields.Metric.Name, link.Metric);
        WriteUnless(json, Fields.Delay, link.Delay, usual: 0);
        WriteUnless(json, Fields.Background, link.Background, usual: 0);
        WriteUnless(json, Fields.LinkLabel, link.Label, usual: null);
        WriteUnless(json, Fields.SourcePort, link.SourcePort, usual: null);
        WriteUnless(json, Fields.TargetPort, link.TargetPort, usual: null);
        foreach ((Field field, object? address) in new[]
        {
            (Fields.SourceAddress, link.SourceAddress),
            (Fields.TargetAddress, link.TargetAddress),
        })
        {
            if (address is not null)
            {
                json.WriteString(field.Name, $"{address}");
            }
        }

        if (link.RiskGroups.Count > 0)
        {
            json.WriteStartArray(Fields.RiskGroups.Name);
            foreach (string group in link.RiskGroups)
            {
                json.WriteStringValue(group);
            }

            json.WriteEndArray();
        }
    }

    private static void WriteDemand(Utf8JsonWriter json, Network network, Demand demand)
    {
        WriteEnds(json, network, demand.Source, demand.Target, demand.Name);
        json.WriteNumber(Fields.Rate.Name, demand.Rate);
        WriteUnless(json, Fields.Weight, demand.Weight, usual: 1);
        WriteUnless(json, Fields.MinRate, demand.MinRate, usual: 0);
        WriteUnless(json, Fields.Priority, demand.Priority, usual: 1);
        WriteUnless(json, Fields.MaxDelay, demand.MaxDelay, usual: null);
        WriteIfAny(json, Fields.Utility, demand.Utility);
        WriteIfAny(json, Fields.SourcePrefix, demand.SourcePrefix);
        WriteIfAny(json, Fields.TargetPrefix, demand.TargetPrefix);
    }

    private static void WriteIfAny(Utf8JsonWriter json, Field field, object? value)
    {
        if (value is not null)
        {
            json.WriteString(field.Name, value.ToString());
        }
    }

    private static void WriteEnds(Utf8JsonWriter json, Network network, int source, int target, string? name)
    {
        json.WriteString(Fields.Source.Name, network.Nodes[source].Name);
        json.WriteString(Fields.Target.Name, network.Nodes[target].Name);
        if (name is not null)
        {
            json.WriteString("name", name);
        }
    }

    private static void WriteUnless(Utf8JsonWriter json, Field field, double? value, double? usual)
    {
        if (value is double number && number != usual)
        {
            json.WriteNumber(field.Name, number);
        }
    }
}
