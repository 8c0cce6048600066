using System.CommandLine;

namespace Weir.Cli;

/// <summary>What the <c>weir generate</c> commands for networks share: capacities, a seed and the outputs.</summary>
internal sealed class GenerateNetworkCommand : Subcommand
{
    private const double DefaultCapacity = 10_000;

    private readonly ValueOption _capacity = new(
        "--capacity", "C", "The capacity of each circuit, or a list to draw from, such as 10G,100G. Default: 10G.");

    private readonly SeedOption _seed = new();
    private readonly NetworkOutput _output = new();

    public GenerateNetworkCommand(string name, string description, Option[] shape)
        : base(name, description)
    {
        Array.ForEach(shape, Add);
        Add(_capacity);
        _seed.AddTo(this);
        _output.AddTo(this);
    }

    public delegate Network Generator(ParseResult parsed, double[] capacities, int seed);

    public required Generator Generate { get; init; }

    /// <summary>The options of a typical use.</summary>
    public required string Example { get; init; }

    public override string[] Examples => [$"weir generate {Name} {Example}"];

    public override int Run(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        _output.Check(parsed, otherTable: null, inputs: []);
        double[] capacities = _capacity.Rates(parsed) ?? [DefaultCapacity];
        Network network = UsageException.Guard(() => Generate(parsed, capacities, _seed.Value(parsed)));
        _output.Write(parsed, terminal, network, demands: null);
        return ExitCode.Success;
    }
}
