using System.CommandLine;
using System.Text;
using Weir.Formats;

namespace Weir.Cli;

/// <summary><c>weir export</c>: writes a plan in a form that routers take.</summary>
internal sealed class ExportCommand : Subcommand
{
    private static readonly string[] Forms = ["segments", "frr"];

    private readonly PlanArguments _files = new();
    private readonly InputOptions _inputs = new();

    private readonly ValueOption _to = new(
        "--to", string.Join('|', Forms), "Segment lists as JSON, or as policies for FRR's pathd.")
    {
        Required = true,
    };

    private readonly ValueOption _maxSegments = new("--max-segments", "N", "Report the paths that need a longer list.");
    private readonly ValueOption _from = new("--from", "NODE", "Only the paths that start at this router.");
    private readonly ValueOption _output = new("--output", "FILE", "Write it here, and not to standard output.", "-o");

    public ExportCommand()
        : base("export", "Write a plan's paths in a form that routers take. With DEMANDS, the plan is checked first.")
    {
        _files.AddTo(this);
        Array.ForEach([_to, _maxSegments, _from, _output], Add);
        _inputs.AddOptionsTo(this);
    }

    public override string[] Examples =>
    [
        "weir export links.csv plan.json --to segments --max-segments 3 -o segments.json",
        "weir export links.csv plan.json --to frr --nodes nodes.csv --from London",
    ];

    public override int Run(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        (string networkPath, string? demands, string planPath) = _files.Read(parsed);
        (bool frr, int? most) = (_to.Choice(parsed, Forms) == 1, _maxSegments.Integer(parsed, least: 1));
        Outputs.Check([_output.Text(parsed)], [networkPath, demands, planPath, .. _inputs.OptionPaths(parsed)]);
        Plan plan = PlanFile.Read(planPath);
        Inputs inputs = _inputs.LoadForPlan(parsed, networkPath, demands);
        inputs.Notes.ToList().ForEach(terminal.Note);
        CheckResult Check() => Checker.Check(inputs.Network, inputs.Demands, plan);
        if (inputs.HasDemands && UsageException.Guard(Check).Faults is [var fault, ..])
        {
            terminal.Fail($"{planPath} fails its check. {fault}");
            return ExitCode.NoResult;
        }

        List<PinnedPath> paths =
            Chosen(parsed, inputs.Network, UsageException.Guard(() => PinnedPath.AllOf(inputs.Network, plan)));
        if (frr && FrrPolicies.Clash(inputs.Network) is string clash)
        {
            throw new UsageException($"{clash}. Give each its own.");
        }

        string? Trouble(PinnedPath path) => path.Segments.Count > most
            ? $"a path needs {path.Segments.Count} segments, and the limit is {most}"
            : frr ? FrrPolicies.Lack(inputs.Network, path) : null;
        (int Position, string Text)[] troubles =
        [
            .. paths.Where(path => Trouble(path) is not null).DistinctBy(path => path.Position)
                .Select(path => (path.Position,
                    $"demand {path.Demand.Name}{(frr ? " is left out" : "")}: {Trouble(path)}.")),
        ];

        // Part of a split demand would take all of its traffic, so a router gets all of its paths or none.
        HashSet<int> leftOut = [.. troubles.Select(trouble => trouble.Position).Where(_ => frr)];
        if (paths.RemoveAll(path => leftOut.Contains(path.Position)) > 0 && paths.Count == 0)
        {
            throw new UsageException($"No policy can be written. For one, {troubles[0].Text}");
        }

        Deliver(_output.Text(parsed), terminal, paths.Count, frr
            ? stream => FrrPolicies.Write(stream, inputs.Network, paths)
            : stream => SegmentFile.Write(stream, inputs.Network, paths, most));
        Array.ForEach([.. troubles.Take(LinkRanking.Shown)], trouble => terminal.Warn(trouble.Text));
        if (troubles.Length > LinkRanking.Shown)
        {
            terminal.Warn($"so it is with {troubles.Length:N0} demands in all.");
        }

        return ExitCode.Success;
    }

    private static void Deliver(string? output, Terminal terminal, int paths, Action<Stream> write)
    {
        if (output is not null)
        {
            AtomicFile.Write(output, write);
            Outputs.Report(terminal, Wording.Count(paths, "path"), output);
            return;
        }

        using var text = new MemoryStream();
        write(text);
        terminal.Out.Write(Encoding.UTF8.GetString(text.ToArray()));
    }

    private List<PinnedPath> Chosen(ParseResult parsed, Network network, List<PinnedPath> paths) =>
        _from.Text(parsed) is not string from ? paths
        : network.IndexOf(from) >= 0 ? paths.FindAll(path => path.Demand.Source == from)
        : throw new UsageException(
            $"--from: no node {Wording.Quote(from)}.{Spelling.Suggest(from, network.Nodes.Select(node => node.Name))}");
}
