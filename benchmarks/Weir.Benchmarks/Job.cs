using Weir.Formats;

namespace Weir.Benchmarks;

/// <summary>A public network and an objective.</summary>
/// <param name="Name">A REPETITA network, or a node-link one if it has a gravity total.</param>
/// <param name="Objective">Any but balance is run on three times a REPETITA network's traffic.</param>
/// <param name="Gravity">The sum of the gravity demands.</param>
internal sealed record Job(string Name, Objective Objective, double Gravity = 0)
{
    public static string DataFolder => Environment.GetEnvironmentVariable("WEIR_DATA") ?? "";

    public string Goal => Objective.ToString().ToLowerInvariant();

    public string[] Arguments => Gravity > 0
        ? ["plan", Data($"nodelink/{Name}.json"), "--gravity", $"{Gravity}", "--objective", Goal]
        : ["plan", Repetita("graph"), Repetita("demands"), "--scale", $"{Scale}", "--objective", Goal];

    private int Scale => Objective == Objective.Balance ? 1 : 3;

    public static string Data(string relativePath) => Path.Combine(DataFolder, relativePath);

    /// <summary>Reads a REPETITA job.</summary>
    public (Network Network, Demand[] Demands) Load()
    {
        Network network = NetworkFile.Read(Repetita("graph"));
        IReadOnlyList<Demand> demands = DemandFile.Read(Repetita("demands"), network);
        return (network, [.. demands.Select(demand => demand with { Rate = Scale * demand.Rate })]);
    }

    private string Repetita(string ending) => Data($"repetita/{Name}.{ending}");
}
