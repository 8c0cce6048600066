using System.CommandLine;

namespace Weir.Cli;

/// <summary><c>--method</c>, which also takes the names that the papers use.</summary>
internal sealed class MethodOption
{
    // In the order of the enumeration: Weir's name, and then others without their punctuation.
    private static readonly string[][] Names =
    [
        ["default"],
        ["lp", "opt", "optmpummf"],
        ["eps-opt", "epsopt", "epsoptmpummf", "epsilonoptmpummf", "εoptmpummf"],
        ["ummf"],
        ["wmmf"],
        ["exact", "mip"],
        ["greedy", "ga"],
        ["bounded", "bga", "boundedgreedy"],
        ["gap"],
        ["brute-force", "bruteforce", "brute", "bf"],
        ["rand"],
        ["binary-search", "binarysearch", "binary", "bs"],
        ["hybrid"],
    ];

    private readonly ValueOption _option = new(
        "--method",
        "NAME",
        "lp or exact solves it exactly on HiGHS, and far more slowly. For fairness there are also eps-opt, ummf and "
        + "wmmf; for ranged flows on single paths, greedy, bounded, gap, brute-force, rand, binary-search and hybrid.");

    public static string NameOf(PlanMethod method) => Names[(int)method][0];

    public void AddTo(Command command) => command.Add(_option);

    public PlanMethod Value(ParseResult parsed)
    {
        string bare = (_option.Text(parsed) ?? Names[0][0]).Replace("-", "").Replace("_", "").ToLowerInvariant();
        int named = Array.FindIndex(Names, names => Array.IndexOf(names, bare) >= 0);
        return (PlanMethod)(
            named >= 0 ? named : _option.Choice(parsed, Array.ConvertAll(Names, names => names[0])) ?? 0);
    }
}
