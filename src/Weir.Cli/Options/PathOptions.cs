using System.CommandLine;

namespace Weir.Cli;

/// <summary>The limits on how many paths a demand or a node has, and on how long they are.</summary>
internal sealed class PathOptions
{
    private readonly Flag _single = new(
        "--single-path", "One path for each demand.");

    private readonly ValueOption _maxPaths = new("--max-paths", "K", "The same, with up to K paths for each.");
    private readonly ValueOption _maxHops = new("--max-hops", "N", "The most links that a path may have.");

    private readonly ValueOption _tableSize = new(
        "--table-size",
        "N",
        "The most paths that may start, end or pass at a node, unless it has a table_size of its own.");

    public Option[] All => [_tableSize, _single, _maxPaths, _maxHops];

    public int? MaxPaths(ParseResult parsed) =>
        (_single.IsSet(parsed), _maxPaths.Integer(parsed, least: 1)) switch
        {
            (true, null or 1) => 1,
            (true, _) => throw new UsageException("--single-path is --max-paths 1, so give only one of them."),
            (false, var most) => most,
        };

    public int? MaxHops(ParseResult parsed) => _maxHops.Integer(parsed, least: 1);

    public int? TableSize(ParseResult parsed) => _tableSize.Integer(parsed);
}
