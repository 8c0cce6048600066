namespace Weir.Benchmarks;

/// <summary>Weir beside the solvers that people use for the same job.</summary>
internal static class PeersSuite
{
    private const double Gap = 1e-3;
    private const double FineGap = 1e-6;

    /// <summary>The inexact peers get this part of HiGHS's time.</summary>
    private const double ShortCutOff = 0.1;

    private static readonly string[] Networks = ["Cogentco", "rf6461", "rf3257"];
    private static readonly string[] Columns = ["Job", "Solver", "Time", "Against Weir", "Memory", "Off the optimum"];

    public static void Run(Bench bench)
    {
        Markdown.Table("Peers", Columns);
        var means = new List<string[]>();
        foreach (Objective objective in (Objective[])[Objective.Balance, Objective.Throughput])
        {
            Lead[] leads = [.. Networks.Select(name => Compare(bench, new Job(name, objective)))];
            string Mean(Func<Lead, double> ratio) => (leads.Any(lead => lead.Highs.Value is null) ? "> " : "")
                + $"{Math.Exp(leads.Average(lead => Math.Log(ratio(lead)))):F0}×";
            means.Add([$"{objective}", Mean(lead => lead.AtGap), Mean(lead => lead.AtFineGap)]);
        }

        Markdown.Table($"Lead over HiGHS: geometric mean of {string.Join(", ", Networks)}", "Job", "0.1%", "0.0001%");
        means.ForEach(Markdown.Row);
    }

    /// <summary>Apart from the rest, because HiGHS takes all the time that it is given.</summary>
    public static void RunLargest(Bench bench)
    {
        Markdown.Table("Peers on the largest REPETITA network", Columns);
        Compare(bench, new Job("rf1239", Objective.Balance));
    }

    private static Lead Compare(Bench bench, Job job)
    {
        Outcome weir = bench.Weir(job.Arguments, Gap), fine = bench.Weir(job.Arguments, FineGap);
        void Print(string solver, Outcome outcome) => Markdown.Row(
            $"{job.Name} {job.Goal}",
            solver,
            outcome.AtLeast + Markdown.Seconds(outcome.Seconds),
            $"{outcome.AtLeast}{outcome.Seconds / weir.Seconds:0.#}×",
            $"{outcome.Megabytes:F0} MB",
            outcome.Value is double value ? $"{100 * ((value / fine.Value) - 1):+0.000;-0.000;0}%" : "cut off");
        Print("Weir", weir);
        Print("Weir, `--gap 1e-6`", fine);

        // Simplex only matters if it is the faster, so it gets no more time than the interior-point method took.
        Outcome interior = bench.InteriorPoint(job), simplex = PeerProcess.Run(Peer.Simplex, job, interior.Seconds);
        Outcome highs = simplex.Value is not null && simplex.Seconds < interior.Seconds ? simplex : interior;
        Print(highs.Value is null ? "HiGHS" : highs == simplex ? "HiGHS simplex" : "HiGHS interior point", highs);
        Print("PDLP", PeerProcess.Run(Peer.Pdlp, job, ShortCutOff * bench.CutOff));
        Print("Four shortest paths", PeerProcess.Run(Peer.FourPaths, job, ShortCutOff * bench.CutOff));
        return new Lead(highs, highs.Seconds / weir.Seconds, highs.Seconds / fine.Seconds);
    }

    private sealed record Lead(Outcome Highs, double AtGap, double AtFineGap);
}
