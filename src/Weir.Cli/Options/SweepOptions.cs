using System.CommandLine;
using Weir.Formats;
using Weir.WhatIf;

namespace Weir.Cli;

/// <summary>The options that say which scenarios a sweep has, and how their traffic is routed.</summary>
internal sealed class SweepOptions
{
    private const int Usual = 100_000;
    private const int Most = 20_000_000;

    // In the order of the enumeration.
    private static readonly string[] Routings = ["igp", "replan", "plan"];

    private readonly FailureOptions _failures = new();

    private readonly ValueOption _routing = new(
        "--routing", "igp|replan", "Shortest paths with ECMP (the default), or a fresh optimum for each scenario.");

    private readonly ValueOption _plan = new(
        "--plan", "PLAN", "Keep to this plan. Traffic moves to its surviving paths.");
    private readonly Flag _fallback = new("--fallback", "With --plan, traffic with no path left takes the IGP's.");

    private readonly ValueOption _growth = new(
        "--growth", "X,X", "Repeat everything with the traffic grown by each of these, as 1,1.5 or +20%.");

    private readonly ValueOption _most = new("--max-scenarios", "N", $"Allow a sweep this large. Default: {Usual:N0}.");

    public SearchOptions Search { get; } = new();

    public void AddTo(Command command)
    {
        Array.ForEach([.. _failures.All, _growth, _routing, _plan, _fallback, _most], command.Add);
        Search.AddTo(command, start: false);
    }

    public string? PlanPath(ParseResult parsed) => _plan.Text(parsed);

    /// <summary>Checks what it can before any file is read.</summary>
    public SweepRouting Routing(ParseResult parsed, string? fairOption)
    {
        bool planned = PlanPath(parsed) is not null;
        var routing = (SweepRouting?)_routing.Choice(parsed, Routings)
            ?? (planned ? SweepRouting.Plan : SweepRouting.Igp);
        if (planned != (routing == SweepRouting.Plan))
        {
            throw new UsageException("--plan PLAN is a routing of its own. Give it, or --routing igp or replan.");
        }

        Usage.Refuse(parsed, planned ? [] : [_fallback], "is only for --plan");
        Usage.Refuse(parsed, routing == SweepRouting.Replan ? [] : Search.Planning, "is only for --routing replan");
        return fairOption is null || routing != SweepRouting.Igp
            ? routing
            : throw new UsageException($"{fairOption} means nothing to shortest paths.");
    }

    public SweepJob Read(ParseResult parsed, Network network, Matrix[] matrices, string? fairOption)
    {
        SweepRouting routing = Routing(parsed, fairOption);
        var job = new SweepJob(network, matrices, _failures.Read(parsed, network, isSeries: matrices.Length > 1))
        {
            Pairs = _failures.Pairs(parsed),
            Growth = _growth.Text(parsed) is string growth ? [.. growth.Split(',').Select(FactorOf).Distinct()] : [1],
            Routing = routing,
            Options = routing == SweepRouting.Replan
                ? SearchOptions.For(network, Search.Read(parsed, fairOption))
                : new(),
            Given = PlanPath(parsed) is string path ? ReadPlan(path, network) : null,
            Fallback = _fallback.IsSet(parsed),
        };
        if (job.Size > Math.Min(Most, _most.Integer(parsed, least: 1) ?? Usual))
        {
            throw new UsageException($"This sweep would be {job.Size:N0} scenarios. " + (job.Size > Most
                ? $"The most is {Most:N0}: fail fewer things, or take fewer times."
                : $"To run it, add --max-scenarios {job.Size:F0}."));
        }

        double largest = matrices.Max(matrix => matrix.Demands.Select(demand => demand.Rate).DefaultIfEmpty().Max());
        return Limits.IsAmount(largest * job.Growth.Max())
            ? job
            : throw new UsageException("--growth takes a demand past the limit of 1e18 Mb/s.");
    }

    /// <summary>A bare percentage could be the growth or the result, so it needs its sign.</summary>
    private static double FactorOf(string text) => text.Trim() switch
    {
        ['+' or '-', .., '%'] and [.. string number, _] when Numeral.TryParsePlain(number, out double percent)
            && percent >= -100 => (100 + percent) / 100,
        var plain when Numeral.TryParsePlain(plain.TrimEnd('x'), out double factor) && factor >= 0 => factor,
        _ => throw new UsageException(
            $"--growth takes factors such as 1.5, or changes such as +20%, not {Wording.Quote(text)}."),
    };

    private static DemandTable ReadPlan(string path, Network network)
    {
        Plan plan = PlanFile.Read(path);
        try
        {
            plan.RequireLinksOf(network);
            return plan.Table;
        }
        catch (ArgumentException error)
        {
            throw new InputException($"{path}: {Wording.Clause(error.Message)}", error);
        }
    }
}
