using System.CommandLine;
using System.Globalization;
using Weir.Formats;

namespace Weir.Cli;

/// <summary>The options that <c>schedule</c> and the check of a schedule share.</summary>
internal sealed class TransferOptions
{
    private readonly ListOption _unit = new(
        "--unit", "U",
        "A schedule takes link capacity in whole units of this rate, as 10G. Repeat it for several sizes.");

    private readonly Flag _oneToOne = new(
        "--one-to-one", "In a schedule, a node sends to only one node at a time, and receives from only one.");

    private readonly ValueOption _start = new(
        "--start",
        "TIME",
        "When a schedule starts, as 22:00, 2026-03-01T22:00Z or now. Default: the earliest dated release, or "
            + "midnight.");

    public Option[] All => [_unit, _oneToOne, _start];

    public double[] Units(ParseResult parsed) =>
        _unit.Rates(parsed) is var units && UnitSizes.FaultOf(units) is string fault
            ? throw new UsageException(fault)
            : units;

    public bool OneToOne(ParseResult parsed) => _oneToOne.IsSet(parsed);

    public string? Start(ParseResult parsed) => _start.Text(parsed) is "now"
        ? DateTimeOffset.UtcNow.ToString("yyyy-MM-dd'T'HH:mm:ss'Z'", CultureInfo.InvariantCulture)
        : _start.Text(parsed);

    public static (Inputs Inputs, TransferTable Table) Load(
        ParseResult parsed, NetworkOptions network, string networkPath, string transfersPath, string? start)
    {
        var notes = new List<string>();
        ReadOptions options = network.Read(parsed, networkPath, notes) with { Start = start };
        var inputs = new Inputs(network.Load(parsed, networkPath, options), [], notes) { HasDemands = false };
        return (inputs, new TransferTable(transfersPath, inputs.Network, options));
    }
}
