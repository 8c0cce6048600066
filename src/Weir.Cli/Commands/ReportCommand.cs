using System.CommandLine;
using Weir.Formats;
using Weir.WhatIf;

namespace Weir.Cli;

/// <summary><c>weir report</c>: a stored result, or today's shortest paths, as one page.</summary>
internal sealed class ReportCommand : Subcommand
{
    private readonly PlanArguments _files = new(
        "RESULT", "What plan, schedule or whatif wrote with -o. Without it, the page shows shortest paths.");
    private readonly InputOptions _inputs = new();
    private readonly ValueOption _output = new("--output", "FILE", "The page. Default: report.html.", "-o");

    public ReportCommand()
        : base("report", "Draw a plan, a schedule or a sweep as one HTML file that works offline.")
    {
        _files.AddTo(this);
        Add(_output);
        _inputs.AddOptionsTo(this);
    }

    public override string[] Examples =>
    [
        "weir report links.csv plan.json --nodes nodes.csv -o plan.html",
        "weir report links.csv demands.csv",
    ];

    public override int Run(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        (string network, string? demands, string? stored) = _files.ReadOptional(parsed);
        string output = _output.Text(parsed) ?? "report.html";
        Outputs.CheckPageEnding(output);
        Outputs.Check([output], [network, demands, stored, .. _inputs.OptionPaths(parsed)]);
        object? result = stored is null ? null : StoredResult.Read(stored);
        if (result is not null)
        {
            Usage.Refuse(parsed, _inputs.DemandOptions, "has no effect here, since the result holds its own traffic");
        }

        Inputs inputs = result is null
            ? _inputs.Load(parsed, network, demands)
            : _inputs.LoadForPlan(parsed, network, null);
        inputs.Notes.ToList().ForEach(terminal.Note);
        var page = new Page(styled: false);
        Report report = UsageException.Guard(() => Draw(inputs, result, page));
        ReportFile.Write(output, report with { Lead = page.Lead });
        Outputs.Report(terminal, "the report", output);
        return ExitCode.Success;
    }

    private static Report Draw(Inputs inputs, object? result, Page page)
    {
        Network network = inputs.Network;
        switch (result)
        {
            case Plan plan:
                plan.RequireLinksOf(network);
                inputs = inputs with { Demands = plan.OffersIn(network) };
                Simulation today = Simulator.RunOwned(network, inputs.Demands, Environment.ProcessorCount);
                Action lead = plan.Objective == Objective.Fair
                    ? new FairSummary(inputs, plan, null, page).WriteLead
                    : new PlanSummary(inputs, plan, today, page).WriteLead;
                lead();
                return PlanReport.Of(network, plan, today);
            case Schedule schedule:
                schedule.RequireLinksOf(network);
                new ScheduleSummary(
                    inputs, schedule, new ScheduleOptions(), Clock.Parse(schedule.Start ?? "", new Moments([])), false)
                    .Write(page);
                return ScheduleReport.Of(network, schedule);
            case SweepResult sweep:
                network.RequireSameLinks(sweep.Links, "sweep");
                new WhatIfSummary(inputs, sweep, page).Write();
                return SweepReport.Of(network, sweep, null);
            default:
                Simulation simulation = Simulator.RunOwned(network, inputs.Demands, Environment.ProcessorCount);
                SimulationSummary.Write(inputs, simulation, page);
                return PlanReport.Of(network, simulation);
        }
    }
}
