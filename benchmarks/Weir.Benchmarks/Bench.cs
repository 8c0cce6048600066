using System.Text.Json.Nodes;
using Weir.Formats;

namespace Weir.Benchmarks;

/// <summary>Runs Weir and its peers, one at a time, each in a fresh process.</summary>
internal sealed class Bench(string weir, int runs, int samples, double cutOff)
{
    private readonly Dictionary<Job, Outcome> _interiorPoint = [];

    public string WeirProgram => weir;

    public int Runs => runs;

    /// <summary>Instances for each row of the slow experiments.</summary>
    public int Samples => samples;

    public double CutOff => cutOff;

    /// <summary>Y: the seconds that HiGHS's interior-point method takes for balance on rf6461.</summary>
    public double Yardstick => InteriorPoint(new Job("rf6461", Objective.Balance)).Seconds;

    public static double Median(IEnumerable<double> figures)
    {
        double[] sorted = [.. figures.Order()];
        return (sorted[sorted.Length / 2] + sorted[(sorted.Length - 1) / 2]) / 2;
    }

    /// <summary>
    /// The median time and the worst gap over several seeds. Memory comes from one more, untimed run.
    /// </summary>
    public Outcome Weir(IEnumerable<string> arguments, double gap)
    {
        string[] all = [.. arguments, "--gap", $"{gap}", "--json"];
        double megabytes = Child.Run(weir, all, pollMilliseconds: 2).Megabytes;
        JsonNode Plan(int seed) => JsonNode.Parse(Child.Run(weir, [.. all, "--seed", $"{seed}"]).Output)!;
        JsonNode[] plans = [.. Enumerable.Range(1, runs).Select(Plan)];
        JsonNode worst = plans.MaxBy(plan => (double)plan["gap"]!)!;
        return new Outcome(Median(plans.Select(plan => (double)plan["solveSeconds"]!)), (double)worst["value"]!)
        {
            Megabytes = megabytes,
            Gap = (double)worst["gap"]!,
        };
    }

    /// <summary>The whole plan of one run.</summary>
    public Plan PlanOf(IEnumerable<string> arguments) => PlanOf(arguments, out _);

    /// <summary>The same, with its peak memory as last seen.</summary>
    public Plan PlanOf(IEnumerable<string> arguments, out double megabytes)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("weir-");
        try
        {
            string file = Path.Combine(folder.FullName, "plan.json");
            megabytes = Child.Run(weir, [.. arguments, "--json", "-o", file], pollMilliseconds: 100).Megabytes;
            return PlanFile.Read(file);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    public Outcome InteriorPoint(Job job) => _interiorPoint.TryGetValue(job, out Outcome? known)
        ? known
        : _interiorPoint[job] = PeerProcess.Run(Peer.InteriorPoint, job, cutOff);
}
