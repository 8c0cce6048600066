using System.CommandLine;
using Weir.Formats;
using Weir.Telemetry;

namespace Weir.Cli;

/// <summary>The options that turn detected traffic into tables of demands between routers.</summary>
internal sealed class PlacementOptions
{
    private readonly ValueOption _prefixes = new("--prefixes", "FILE", "A table of prefix,router, for the next four.");
    private readonly ValueOption _ingress = new("--ingress", "ROUTER", "All of it enters here, whatever its source.");
    private readonly ValueOption _flows = new("--flows", "FILE", "Write the largest flows, for weir steer.");
    private readonly ValueOption _matrix = new("--matrix", "FILE", "Write all traffic between routers, as demands.");
    private readonly ValueOption _rest = new("--rest", "FILE", "The same without the largest flows, for --background.");

    public Option[] All => [_prefixes, _ingress, _flows, _matrix, _rest];

    public string? Input(ParseResult parsed) => _prefixes.Text(parsed);

    public string?[] Files(ParseResult parsed) => [_flows.Text(parsed), _matrix.Text(parsed), _rest.Text(parsed)];

    public DetectOptions Apply(ParseResult parsed, DetectOptions options, Terminal terminal)
    {
        if (Input(parsed) is not string path)
        {
            Usage.Refuse(parsed, All, "needs --prefixes");
            return options;
        }

        string? ingress = _ingress.Text(parsed);
        Array.ForEach(Files(parsed), file => Outputs.CheckEnding(file, jsonAllowed: false));
        Usage.Refuse(parsed, Files(parsed) is [null, null, null] ? All : [], "needs --flows, --matrix or --rest");
        Usage.Refuse(
            parsed,
            options.Grain.HasPorts ? [_flows, _rest] : [],
            "needs another --key, since flows are steered by their addresses");
        Usage.Refuse(
            parsed,
            options.Grain.HasSource || ingress is not null ? [] : [_flows, _rest],
            "needs --ingress, since --key dst has no sources");
        PrefixMap map = PrefixTable.Read(path, new ReadOptions { OnNote = terminal.Note }, ingress);
        return options with { Prefixes = map, Ingress = ingress is null ? null : Array.IndexOf(map.Routers, ingress) };
    }

    /// <summary>Writes the tables that were asked for, and names them.</summary>
    public string? Write(ParseResult parsed, Detection detection, Terminal terminal)
    {
        if (detection.Pairs is null)
        {
            return null;
        }

        PlacedTraffic placed = detection.Seconds > 0
            ? new PlacedTraffic(detection)
            : throw new UsageException(
                "the traffic that was read takes no time, so it has no rates. Give a longer capture.");
        if (placed.UnplacedBytes > 0 || placed.UnplacedFlows > 0)
        {
            terminal.Warn(
                $"{Input(parsed)} has no one router for an end of "
                + $"{Figures.Percent((double)placed.UnplacedBytes / detection.Flows.Total)} of the traffic, and of "
                + $"{placed.UnplacedFlows} of the largest flows. The tables leave those out.");
        }

        foreach ((string? file, List<Demand> demands) in Files(parsed)
            .Zip([placed.Flows, placed.Matrix, placed.Rest()]))
        {
            if (file is not null)
            {
                DemandFile.Write(file, placed.Routers, demands);
            }
        }

        return string.Join(" and ", Files(parsed).OfType<string>());
    }
}
