using System.CommandLine;

namespace Weir.Cli;

/// <summary><c>--seed</c>, which has a fixed default so that every run can be repeated.</summary>
internal sealed class SeedOption
{
    private readonly ValueOption _seed = new("--seed", "N", "The same seed gives the same result. Default: 1.");

    public void AddTo(Command command) => command.Add(_seed);

    public int Value(ParseResult parsed) => _seed.Integer(parsed) ?? 1;
}
