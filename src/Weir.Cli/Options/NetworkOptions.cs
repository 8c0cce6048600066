using System.CommandLine;
using Weir.Formats;

namespace Weir.Cli;

/// <summary>The options that say how to read a network.</summary>
internal sealed class NetworkOptions
{
    private readonly ValueOption _capacity = new("--capacity", "C", "The capacity of links that have none, as 10G.");
    private readonly ValueOption _nodes = new("--nodes", "FILE", "A table of nodes, with coordinates or table sizes.");
    private readonly Flag _halfDuplex = new("--half-duplex", "The two directions of a circuit share its capacity.");

    public Option[] All => [_capacity, _nodes, _halfDuplex];

    public string? NodesPath(ParseResult parsed) => _nodes.Text(parsed);

    public ReadOptions Read(ParseResult parsed, string networkPath, List<string> notes) => new()
    {
        Capacity = _capacity.Rate(parsed),
        NodesFile = _nodes.Text(parsed),
        HalfDuplex = _halfDuplex.IsSet(parsed),
        OnNote = notes.Add,
        NetworkName = networkPath,
    };
}
