using System.CommandLine;

namespace Weir.Cli;

/// <summary><c>--method</c>, which also takes the names that the papers use.</summary>
/// <param name="tablesOnly">Whether the command always plans for throughput within tables.</param>
internal sealed class MethodOption(bool tablesOnly)
{
    // Weir's name, and then others without their punctuation.
    private static readonly Naming[] Names =
    [
        new(PlanMethod.Default, "default"),
        new(PlanMethod.Lp, "lp", "opt", "optmpummf"),
        new(PlanMethod.EpsilonOpt, "eps-opt", "epsoptmpummf", "epsilonoptmpummf", "εoptmpummf"),
        new(PlanMethod.Ummf, "ummf"),
        new(PlanMethod.Wmmf, "wmmf"),
        new(PlanMethod.Exact, "exact", "mip"),
        new(PlanMethod.Greedy, "greedy", "ga"),
        new(PlanMethod.BoundedGreedy, "bounded", "bga", "boundedgreedy"),
        new(PlanMethod.Gap, "gap"),
        new(PlanMethod.BruteForce, "brute-force", "brute", "bf"),
        new(PlanMethod.Rand, "rand"),
        new(PlanMethod.BinarySearch, "binary-search", "binary", "bs"),
        new(PlanMethod.Hybrid, "hybrid"),
        new(PlanMethod.Algorithm1, "alg1", "algorithm1"),
        new(PlanMethod.Algorithm2, "alg2", "algorithm2"),
        new(PlanMethod.Algorithm3, "alg3", "algorithm3"),
        new(PlanMethod.TableGreedy, "table-greedy"),
    ];

    private readonly ValueOption _option = new(
        "--method",
        "NAME",
        tablesOnly
            ? "alg1, alg2, alg3 and greedy are the paper's. exact solves it on HiGHS, and far more slowly."
            : "lp or exact solves it exactly on HiGHS, and far more slowly. For fairness there are also eps-opt, ummf "
                + "and wmmf; for ranged flows on single paths, greedy, bounded, gap, brute-force, rand, binary-search "
                + "and hybrid; for throughput within tables, alg1, alg2, alg3 and greedy.");

    public Option Option => _option;

    public static string NameOf(PlanMethod method) => Array.Find(Names, own => own.Method == method)!.Name;

    public PlanMethod Value(ParseResult parsed)
    {
        string bare = Bare(_option.Text(parsed) ?? Names[0].Name);
        return (Array.Find(Names, own => Bare(own.Name) == bare || own.Others.Contains(bare))
            ?? Names[_option.Choice(parsed, Array.ConvertAll(Names, own => own.Name)) ?? 0]).Method;
    }

    private static string Bare(string name) => name.Replace("-", "").Replace("_", "").ToLowerInvariant();

    private sealed record Naming(PlanMethod Method, string Name, params string[] Others);
}
