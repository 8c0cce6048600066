using System.CommandLine;
using Weir.Formats;

namespace Weir.Cli;

/// <summary><c>weir export --to segments</c> and <c>--to frr</c>.</summary>
internal sealed class SegmentExport
{
    private readonly ValueOption _maxSegments = new("--max-segments", "N", "Report the paths that need a longer list.");
    private readonly ValueOption _from = new("--from", "NODE", "Only the segment lists that start at this router.");

    public Option[] Options => [_maxSegments, _from];

    public int Run(ParseResult parsed, Terminal terminal, Network network, Plan plan, bool frr, string? output)
    {
        int? most = _maxSegments.Integer(parsed, least: 1);
        List<PinnedPath> paths = Chosen(parsed, network, UsageException.Guard(() => PinnedPath.AllOf(network, plan)));
        if (frr && FrrPolicies.Clash(network) is string clash)
        {
            throw new UsageException($"{clash}. Give each its own.");
        }

        string? Trouble(PinnedPath path) => path.Segments.Count > most
            ? $"a path needs {path.Segments.Count} segments, and the limit is {most}"
            : frr ? FrrPolicies.Lack(network, path) : null;
        (int Position, string Text)[] troubles =
        [
            .. paths.Where(path => Trouble(path) is not null).DistinctBy(path => path.Position)
                .Select(path => (path.Position,
                    $"demand {path.Demand.Name}{(frr ? " is left out" : "")}: {Trouble(path)}.")),
        ];

        // Part of a split demand would take all of its traffic, so a router gets all of its paths or none.
        HashSet<int> leftOut = [.. troubles.Select(trouble => trouble.Position).Where(_ => frr)];
        if (paths.RemoveAll(path => leftOut.Contains(path.Position)) > 0 && paths.Count == 0)
        {
            throw new UsageException($"No policy can be written. For one, {troubles[0].Text}");
        }

        Deliver(output, terminal, paths.Count, frr
            ? stream => FrrPolicies.Write(stream, network, paths)
            : stream => SegmentFile.Write(stream, network, paths, most));
        Array.ForEach([.. troubles.Take(LinkRanking.Shown)], trouble => terminal.Warn(trouble.Text));
        if (troubles.Length > LinkRanking.Shown)
        {
            terminal.Warn($"so it is with {troubles.Length:N0} demands in all.");
        }

        return ExitCode.Success;
    }

    private static void Deliver(string? output, Terminal terminal, int paths, Action<Stream> write)
    {
        if (output is not null)
        {
            AtomicFile.Write(output, write);
            Outputs.Report(terminal, Wording.Count(paths, "path"), output);
        }
        else
        {
            terminal.Print(write);
        }
    }

    private List<PinnedPath> Chosen(ParseResult parsed, Network network, List<PinnedPath> paths) =>
        _from.Text(parsed) is not string from ? paths
        : network.IndexOf(from) >= 0 ? paths.FindAll(path => path.Demand.Source == from)
        : throw new UsageException(
            $"--from: no node {Wording.Quote(from)}.{Spelling.Suggest(from, network.Nodes.Select(node => node.Name))}");
}
