using System.Buffers.Text;
using System.Net;
using System.Text.Json;

namespace Weir.Formats;

/// <summary>Writes the links, nodes and demands of a plan or a simulation.</summary>
internal static class ResultLists
{
    public static void WriteLinks(JsonLines file, IReadOnlyList<PlannedLink> links, bool withPrices) =>
        file.List("links", links.Count, (json, position) =>
        {
            PlannedLink link = links[position];
            json.WriteString("source"u8, link.Source);
            json.WriteString("target"u8, link.Target);
            json.WriteNumber("capacity"u8, link.Capacity);
            json.WriteNumber("load"u8, link.Load);
            if (withPrices)
            {
                json.WriteNumber("price"u8, link.Price);
            }

            json.WriteNumber("utilisation"u8, link.Utilisation);
            if (link.Name is not null)
            {
                json.WriteString("name"u8, link.Name);
            }
        });

    public static void WriteNodes(JsonLines file, IReadOnlyList<PlannedNode> nodes) =>
        file.List("nodes", nodes.Count, (json, position) =>
        {
            PlannedNode node = nodes[position];
            json.WriteString("name"u8, node.Name);
            if (node.TableSize is int size)
            {
                json.WriteNumber("tableSize"u8, size);
            }

            json.WriteNumber("entries"u8, node.Entries);
            json.WriteNumber("price"u8, node.Price);
            if (node.IsShort)
            {
                json.WriteBoolean("short"u8, true);
            }
        });

    public static void WriteDemands(JsonLines file, DemandTable demands, bool withPaths)
    {
        var nodes = new JsonEncodedText[demands.NodeNames.Length];
        for (int node = 0; node < nodes.Length; node++)
        {
            nodes[node] = JsonLines.Encode(demands.NodeNames[node]);
        }

        file.List("demands", demands.Count, (json, position) =>
        {
            Demand offer = demands.Offers[position];
            WriteName(json, offer.Name, position);
            json.WriteString("source"u8, nodes[offer.Source]);
            json.WriteString("target"u8, nodes[offer.Target]);
            json.WriteNumber("offered"u8, offer.Rate);
            json.WriteNumber("rate"u8, demands.Rates[position]);
            if (demands.Fair is FairColumns fair)
            {
                WriteFairness(json, fair, position);
            }

            if (withPaths)
            {
                WritePrefix(json, "srcPrefix"u8, offer.SourcePrefix);
                WritePrefix(json, "dstPrefix"u8, offer.TargetPrefix);
                WritePaths(json, demands.Paths, position);
            }

            if (demands.Overrides is not null)
            {
                WriteOverrides(json, demands.Overrides[position]);
            }

            if (demands.Reasons.TryGetValue(position, out string? reason))
            {
                json.WriteString("reason"u8, reason);
            }
        });
    }

    public static void WriteLevels(JsonLines file, IReadOnlyList<FairLevel> levels) =>
        file.List("levels", levels.Count, (json, position) =>
        {
            FairLevel level = levels[position];
            json.WriteNumber("priority"u8, level.Priority);
            json.WriteNumber("count"u8, level.Count);
            json.WriteNumber("value"u8, level.Value);
            json.WriteNumber("bound"u8, level.Bound);
            WritePrices(json, level.Prices);
        });

    public static void WritePath(Utf8JsonWriter json, ReadOnlySpan<int> links, double rate)
    {
        json.WriteStartObject();
        json.WriteStartArray("links"u8);
        foreach (int link in links)
        {
            json.WriteNumberValue(link);
        }

        json.WriteEndArray();
        json.WriteNumber("rate"u8, rate);
        json.WriteEndObject();
    }

    public static void WritePrices(Utf8JsonWriter json, IReadOnlyDictionary<int, double> prices)
    {
        json.WriteStartArray("prices"u8);
        foreach ((int link, double price) in prices)
        {
            json.WriteStartObject();
            json.WriteNumber("link"u8, link);
            json.WriteNumber("price"u8, price);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    /// <summary>Spells the name of an unnamed demand, without making a string for each of millions.</summary>
    public static ReadOnlySpan<byte> DefaultName(int position, Span<byte> space)
    {
        space[0] = (byte)'d';
        Utf8Formatter.TryFormat(position, space[1..], out int digits);
        return space[..(1 + digits)];
    }

    private static void WriteName(Utf8JsonWriter json, string? name, int position)
    {
        if (name is null)
        {
            json.WriteString("name"u8, DefaultName(position, stackalloc byte[12]));
        }
        else
        {
            json.WriteString("name"u8, name);
        }
    }

    private static void WriteOverrides(Utf8JsonWriter json, MetricOverride[] overrides)
    {
        json.WriteStartArray("overrides"u8);
        foreach ((int link, int metric) in overrides)
        {
            json.WriteStartObject();
            json.WriteNumber("link"u8, link);
            json.WriteNumber("metric"u8, metric);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void WritePrefix(Utf8JsonWriter json, ReadOnlySpan<byte> field, IPNetwork? prefix)
    {
        if (prefix is not null)
        {
            json.WriteString(field, prefix.ToString());
        }
    }

    private static void WriteFairness(Utf8JsonWriter json, FairColumns fair, int demand)
    {
        json.WriteNumber("utility"u8, fair.Utilities[demand]);
        if (fair.Levels[demand] >= 0)
        {
            json.WriteNumber("level"u8, fair.Levels[demand]);
        }

        json.WriteStartArray("bottlenecks"u8);
        foreach (int link in fair.BottlenecksOf(demand))
        {
            json.WriteNumberValue(link);
        }

        json.WriteEndArray();
    }

    private static void WritePaths(Utf8JsonWriter json, PathTable paths, int demand)
    {
        json.WriteStartArray("paths"u8);
        for (int path = paths.FirstPath(demand); path < paths.EndPath(demand); path++)
        {
            WritePath(json, paths.LinksOf(path), paths.RateOf(path));
        }

        json.WriteEndArray();
    }
}
