using System.CommandLine;
using Weir.Formats;
using Weir.WhatIf;

namespace Weir.Cli;

/// <summary><c>--fail</c>: kinds of things that fail in turn, or named ones.</summary>
internal sealed class FailureOptions
{
    private static readonly string[] Kinds = ["link", "node", "srlg"];

    private readonly ListOption _fail = new(
        "--fail",
        "WHAT",
        "links, nodes or srlgs fail in turn; none fails nothing; a name, or names joined by +, is one scenario. "
        + "Repeat it for more. Default: links, or none for a series.");

    private readonly Flag _pairs = new("--pairs", "Also fail every two of those together.");

    public Option[] All => [_fail, _pairs];

    public bool Pairs(ParseResult parsed) => _pairs.IsSet(parsed);

    public Failure[] Read(ParseResult parsed, Network network, bool isSeries)
    {
        List<Failure>[] known = [Failure.OfCircuits(network), Failure.OfNodes(network), Failure.OfRiskGroups(network)];
        string[] texts = _fail.Texts(parsed) is [_, ..] given ? given : [isSeries && !Pairs(parsed) ? "none" : "links"];
        IEnumerable<Failure> Expand(string text) => text.Trim() switch
        {
            "none" when Pairs(parsed) => throw new UsageException("--pairs cannot go with --fail none."),
            "none" => [Failure.None],
            "links" or "circuits" => known[0],
            "nodes" => known[1],
            "srlgs" => known[2] is [_, ..] groups ? groups
                : throw new UsageException("No link is in a shared-risk group. Give the links an srlg column."),

            // A name may hold a comma or a plus sign itself.
            var name when Matches(name, known, network) is [_, ..] => [One(name, known, network)],
            var list when list.Contains(',') => list.Split(',').SelectMany(Expand),
            var joined => [joined.Split('+').Select(name => One(name.Trim(), known, network)).Aggregate(
                (all, one) => all.And(one))],
        };
        return [.. texts.SelectMany(Expand).DistinctBy(
            failure => $"{string.Join('\n', failure.Names)} {string.Join(' ', failure.Links)}")];
    }

    /// <summary>Everything that a name could mean. A circuit also goes by its ends, either way round.</summary>
    private static List<(int Kind, Failure Failure)> Matches(string name, List<Failure>[] known, Network network)
    {
        int only = Array.FindIndex(Kinds, kind => name.StartsWith($"{kind}:", StringComparison.Ordinal));
        string bare = only < 0 ? name : name[(Kinds[only].Length + 1)..];
        List<(int Kind, Failure Failure)> all =
            [.. known.SelectMany((failures, kind) => failures.Select(failure => (kind, failure))).Where(
                own => only < 0 || own.kind == only)];
        bool IsAlias(int link) => Failure.EndsOf(network, link) == bare || network.Links[link].Name == bare;
        return all.FindAll(own => own.Failure.Names[0] == bare) is [_, ..] named
            ? named
            : all.FindAll(own => own.Kind == 0 && own.Failure.Links.Any(IsAlias));
    }

    private static Failure One(string name, List<Failure>[] known, Network network) =>
        Matches(name, known, network) switch
        {
            [var only] => only.Failure,
            [] => throw new UsageException(
                $"--fail: no link, node or shared-risk group is named {Wording.Quote(name)}."
                + Spelling.Suggest(name, known.SelectMany(failures => failures).Select(own => own.Names[0]).Concat(
                    ["links", "nodes", "srlgs"]))),
            var several => throw new UsageException(
                $"--fail: {Wording.Quote(name)} could mean "
                    + $"{Wording.List([.. several.Select(own => $"{Kinds[own.Kind]}:{own.Failure.Names[0]}")])}. "
                    + "Give one of those."),
        };
}
