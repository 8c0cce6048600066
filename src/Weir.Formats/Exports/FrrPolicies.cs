namespace Weir.Formats;

/// <summary>
/// Writes segment lists as policies for FRR's pathd, head end by head end. A policy there has one active list and no
/// weights, so each path is a policy with a colour of its own. Names from the input appear only in comments.
/// </summary>
internal static class FrrPolicies
{
    /// <summary>What the network would need for a path to be written, or null.</summary>
    public static string? Lack(Network network, PinnedPath path)
    {
        Node target = network.Nodes[path.Segments[^1].Node];
        return target.Address is null ? $"{Wording.Quote(target.Name)} has no address in the nodes table"
            : path.Segments.Where(own => LabelOf(network, own) is null).Select(segment => segment.Link is int link
                ? $"{NameOf(network, network.Links[link])} has no adj_sid"
                : $"{Wording.Quote(network.Nodes[segment.Node].Name)} has no sid in the nodes table").FirstOrDefault();
    }

    /// <summary>Two things that one router would know by the same label or address, or null.</summary>
    public static string? Clash(Network network)
    {
        (string Name, object? Key, int? Router)[] all =
        [
            .. network.Nodes.Select(node => (Wording.Quote(node.Name), (object?)node.Address, (int?)null)),
            .. network.Nodes.Select(node => (Wording.Quote(node.Name), (object?)node.Label, (int?)null)),
            .. network.Links.Select(link => (NameOf(network, link), (object?)link.Label, (int?)link.Source)),
        ];

        // A node's label holds at every router, and a link's only at its own.
        return all.Where(one => one.Key is not null).GroupBy(one => one.Key)
            .SelectMany(same => same.GroupBy(one => same.Any(own => own.Router is null) ? null : one.Router))
            .Select(same => same.Take(2).ToArray())
            .FirstOrDefault(same => same.Length == 2) is [var first, var second]
            ? $"Both {first.Name} and {second.Name} have {first.Key}"
            : null;
    }

    public static void Write(Stream stream, Network network, IEnumerable<PinnedPath> paths)
    {
        using var text = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
        foreach (IGrouping<string, PinnedPath> head in paths.GroupBy(path => path.Demand.Source))
        {
            text.WriteLine($"! Router {Comment(head.Key)}\nsegment-routing\n traffic-eng");
            foreach ((int index, PinnedPath path) in head.Index())
            {
                WritePolicy(text, network, path, colour: index + 1);
            }

            text.WriteLine(" exit\nexit\n!");
        }
    }

    private static string NameOf(Network network, Link link) =>
        $"the link from {Wording.Quote(network.Nodes[link.Source].Name)} "
        + $"to {Wording.Quote(network.Nodes[link.Target].Name)}";

    private static int? LabelOf(Network network, Segment segment) =>
        segment.Link is int link ? network.Links[link].Label : network.Nodes[segment.Node].Label;

    /// <summary>FRR reads lines of limited length, and would take the rest of a longer one for a command.</summary>
    private static string Comment(string name) => Wording.OneLine(name.AsSpan(0, Math.Min(name.Length, 100)));

    private static void WritePolicy(StreamWriter text, Network network, PinnedPath path, int colour)
    {
        string name = $"weir-{path.Position}-{path.Rank}";
        text.WriteLine($"  ! {Comment(path.Demand.Name)} to {Comment(path.Demand.Target)}: "
            + FormattableString.Invariant($"{path.Path.Rate:G6} Mb/s, weight {path.Weight:G4}"));
        text.WriteLine($"  segment-list {name}");
        foreach ((int index, Segment segment) in path.Segments.Index())
        {
            text.WriteLine($"   index {10 * (index + 1)} mpls label {LabelOf(network, segment)}");
        }

        text.WriteLine("  exit");
        text.WriteLine($"  policy color {colour} endpoint {network.Nodes[path.Segments[^1].Node].Address}");
        text.WriteLine($"   name {name}");
        text.WriteLine($"   candidate-path preference 100 name weir explicit segment-list {name}");
        text.WriteLine("  exit");
    }
}
