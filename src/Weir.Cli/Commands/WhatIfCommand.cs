using System.CommandLine;
using System.Diagnostics;
using Weir.Cluster;
using Weir.Formats;
using Weir.WhatIf;

namespace Weir.Cli;

/// <summary><c>weir whatif</c>: which failure hurts most, and which link to upgrade.</summary>
internal sealed class WhatIfCommand : Subcommand
{
    private readonly InputOptions _inputs = new();
    private readonly SweepOptions _sweep = new();
    private readonly ClusterOptions _cluster = new("Run the scenarios on the workers of a cluster.");
    private readonly ValueOption _csv = new("--csv", "FILE", "The scenarios as a table, worst first.");

    private readonly ResultOptions _result = new(
        "The whole sweep, as JSON. Until it is done, results go to FILE.partial, from which it resumes.");

    public WhatIfCommand()
        : base("whatif", "Fail links, nodes or shared-risk groups in turn, or grow the traffic, and rank what happens.")
    {
        _sweep.AddTo(this);
        Add(_csv);
        _result.AddTo(this);
        _inputs.AddTo(this);
        Array.ForEach(_cluster.All, Add);
    }

    public override string[] Examples =>
    [
        "weir whatif links.csv demands.csv --report failures.html",
        "weir whatif links.csv demands.csv --fail srlgs --routing replan --growth 1,1.5",
        "weir whatif links.csv demands.csv --plan plan.json --fail LON-PAR+Brussels",
        "weir whatif links.csv week.csv.gz --fail links --cluster 127.0.0.1:6379 -o sweep.json",
    ];

    public override int Run(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        string? csv = _csv.Text(parsed), output = _result.Output(parsed);
        Outputs.CheckEnding(csv, jsonAllowed: false);
        _result.Check(parsed, [.. _inputs.Paths(parsed), _sweep.PlanPath(parsed)], csv);
        _sweep.Routing(parsed, _inputs.FairOption(parsed));
        bool clustered = _cluster.IsGiven(parsed);
        (Inputs inputs, Matrix[] matrices) = _inputs.LoadMatrices(parsed);
        SweepJob job = _sweep.Read(parsed, inputs.Network, matrices, _inputs.FairOption(parsed));
        _result.PrintNotes(parsed, terminal, inputs);

        long started = Stopwatch.GetTimestamp();
        var ledger = new SweepLedger(job);
        var encoded = new Lazy<byte[]>(() => SweepCodec.Encode(job));
        using SweepJournal? journal = output is null
            || RealPath.IsDevice(output) ? null : new SweepJournal(output, job, encoded.Value, ledger);
        if (ledger.Outcomes.Count > 0)
        {
            terminal.Note(
                $"resuming from {journal!.Path}, which has {ledger.Outcomes.Count:N0} of {job.Count:N0} scenarios.");
        }

        using var interrupt = new Interrupt(terminal, cancellation);
        SweepWorker worker = Sweep(parsed, job, clustered ? encoded.Value : null, ledger, terminal, interrupt.Token);
        if (interrupt.Token.IsCancellationRequested)
        {
            string advice = journal is null
                ? "With -o, a sweep keeps them and resumes."
                : $"They are in {journal.Path}; the same command resumes.";
            terminal.Fail($"interrupted after {ledger.Outcomes.Count:N0} of {job.Count:N0} scenarios. {advice}");
            return ExitCode.NoResult;
        }

        SweepResult sweep =
            SweepResult.Of(job, worker, ledger) with { SolveSeconds = Stopwatch.GetElapsedTime(started).TotalSeconds };
        if (csv is not null)
        {
            SweepFile.WriteTable(csv, sweep);
        }

        _result.Deliver(
            parsed,
            terminal,
            path => AtomicFile.Write(path, json => SweepFile.Write(json, sweep, withLinks: true)),
            json => SweepFile.Write(json, sweep, withLinks: false),
            page => new WhatIfSummary(inputs, sweep, page).Write(),
            () => SweepReport.Of(job.Network, sweep, scenario => worker.UtilisationsIn(scenario, default)),
            csv);
        journal?.Delete();
        return ExitCode.Success;
    }

    private SweepWorker Sweep(
        ParseResult parsed, SweepJob job, byte[]? forCluster, SweepLedger ledger, Terminal terminal,
        CancellationToken cancellation)
    {
        using NativeChatter? chatter = job.Routing == SweepRouting.Replan ? NativeChatter.Divert(terminal) : null;
        using ProgressBar? bar = ProgressBar.On(
            terminal, _ => ((double)ledger.Outcomes.Count / job.Count, $"{ledger.Remaining:N0} scenarios to go."));
        if (forCluster is not null)
        {
            RunOnCluster(parsed, job, forCluster, ledger, cancellation);
        }

        return UsageException.Guard(() =>
        {
            var worker = new SweepWorker(job, cancellation);
            LocalSweep.Run(worker, ledger, SweepWorker.ThreadsFor(job, _sweep.Search.Threads(parsed)), cancellation);
            return worker;
        });
    }

    /// <summary>Apart, so that a local sweep never loads Orleans.</summary>
    private void RunOnCluster(
        ParseResult parsed, SweepJob job, byte[] encoded, SweepLedger ledger, CancellationToken cancellation) =>
        ClusterOptions.Await(new ClusterSweep(_cluster.Membership(parsed), _cluster.Credentials(parsed), job, encoded)
            .Run(ledger, cancellation));
}
