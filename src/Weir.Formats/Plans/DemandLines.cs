using System.Net;

namespace Weir.Formats;

/// <summary>Writes the demands of a plan or a simulation, of which there may be millions.</summary>
internal sealed class DemandLines(DemandTable demands, bool withPaths)
{
    private readonly byte[][] _nodes = Array.ConvertAll(demands.NodeNames, JsonText.Quote);

    public void Write(JsonLines file, int? threads) =>
        file.LongList("demands", demands.Count, Spell, threads ?? Environment.ProcessorCount);

    private static void SpellPrefix(JsonText json, ReadOnlySpan<byte> field, IPNetwork? prefix)
    {
        if (prefix is IPNetwork known)
        {
            json.Raw(field).Text(known.ToString());
        }
    }

    private static void SpellFairness(JsonText json, FairColumns fair, int demand)
    {
        json.Raw(",\"utility\":"u8).Number(fair.Utilities[demand]);
        if (fair.Levels[demand] >= 0)
        {
            json.Raw(",\"level\":"u8).Integer(fair.Levels[demand]);
        }

        json.Raw(",\"bottlenecks\":"u8).Integers(fair.BottlenecksOf(demand));
    }

    private static void SpellPaths(JsonText json, PathTable paths, int demand)
    {
        json.Raw(",\"paths\":["u8);
        for (int path = paths.FirstPath(demand); path < paths.EndPath(demand); path++)
        {
            json.Raw(path == paths.FirstPath(demand) ? "{\"links\":"u8 : ",{\"links\":"u8);
            json.Integers(paths.LinksOf(path)).Raw(",\"rate\":"u8).Number(paths.RateOf(path)).Raw("}"u8);
        }

        json.Raw("]"u8);
    }

    private static void SpellOverrides(JsonText json, MetricOverride[] overrides)
    {
        json.Raw(",\"overrides\":["u8);
        for (int at = 0; at < overrides.Length; at++)
        {
            json.Raw(at == 0 ? "{\"link\":"u8 : ",{\"link\":"u8).Integer(overrides[at].Link);
            json.Raw(",\"metric\":"u8).Integer(overrides[at].Metric).Raw("}"u8);
        }

        json.Raw("]"u8);
    }

    private void Spell(JsonText json, int position)
    {
        ref Demand offer = ref demands.Offers[position];
        json.Raw("\"name\":"u8);
        _ = offer.Name is null ? json.Raw("\"d"u8).Integer(position).Raw("\""u8) : json.Text(offer.Name);
        json.Raw(",\"source\":"u8).Raw(_nodes[offer.Source]).Raw(",\"target\":"u8).Raw(_nodes[offer.Target]);
        json.Raw(",\"offered\":"u8).Number(offer.Rate).Raw(",\"rate\":"u8).Number(demands.Rates[position]);
        if (demands.Fair is FairColumns fair)
        {
            SpellFairness(json, fair, position);
        }

        if (withPaths && offer.HasTerms)
        {
            SpellPrefix(json, ",\"srcPrefix\":"u8, offer.SourcePrefix);
            SpellPrefix(json, ",\"dstPrefix\":"u8, offer.TargetPrefix);
        }

        if (withPaths)
        {
            SpellPaths(json, demands.Paths, position);
        }

        if (demands.Overrides is not null)
        {
            SpellOverrides(json, demands.Overrides[position]);
        }

        if (demands.Reasons.TryGetValue(position, out string? reason))
        {
            json.Raw(",\"reason\":"u8).Text(reason);
        }
    }
}
