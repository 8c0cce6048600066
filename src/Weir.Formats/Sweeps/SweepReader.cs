using Weir.WhatIf;

namespace Weir.Formats;

/// <summary>Reads the fields that only a sweep over scenarios has.</summary>
internal sealed class SweepReader
{
    private readonly List<Scenario> _scenarios = [];
    private readonly List<WorstCase> _worstCases = [];
    private Outcome _baseline = new(SweepJob.Baseline, 0, 0, -1, 0);

    public bool Recognises { get; private set; }

    /// <summary>False, with nothing read, for a field that is not a sweep's.</summary>
    public bool ReadField(string field, ref JsonCursor json)
    {
        switch (field)
        {
            case "baseline": _baseline = json.EnterObjectIfAny() ? ReadScenario(ref json).Outcome : _baseline; break;
            case "scenarios": json.Objects(_scenarios, ReadScenario); Recognises = true; break;
            case "worstCases": json.Objects(_worstCases, ReadWorstCase); break;
            default: return false;
        }

        return true;
    }

    public SweepResult Make(ResultHead head)
    {
        PlannedLink[] links = head.Links ?? throw head.Lacks("sweep", "links");
        bool IsLink(int link) => (uint)link < links.Length;
        if (_worstCases.Count != links.Length
            || _worstCases.Where((own, link) => own.Link != link || own.Scenario >= _scenarios.Count).Any()
            || !_scenarios.Select(own => own.Outcome).Append(_baseline)
            .All(own => own.Busiest == -1 || IsLink(own.Busiest))
            || !_scenarios.TrueForAll(own => own.Failure.Links.All(IsLink)))
        {
            throw new InputException($"{head.Path}: the sweep refers to links or scenarios that it does not list.");
        }

        return new SweepResult(
            PlanWords.Parse<SweepRouting>(head.Routing ?? "")
                ?? SweepRouting.Igp, _baseline, links, [.. _scenarios], [.. _worstCases])
        {
            Objective = head.Objective,
            SolveSeconds = head.SolveSeconds,
        };
    }

    private static Scenario ReadScenario(ref JsonCursor json)
    {
        (List<string> names, List<int> down, string? time, double growth) = ([], [], null, 1);
        var own = new Outcome(0, 0, 0, -1, 0);
        while (json.NextField())
        {
            switch (json.CurrentText())
            {
                case "failed": json.Texts(names); break;
                case "down": json.Integers(down); break;
                case "time": time = json.Text(); break;
                case "growth": growth = json.Number() ?? 1; break;
                case "peak": own = own with { Peak = json.Number() ?? 0 }; break;
                case "lost": own = own with { Lost = json.Number() ?? 0 }; break;
                case "unserved": own = own with { Unserved = json.Number() ?? 0 }; break;
                case "value": own = own with { Value = json.Number() ?? 0 }; break;
                case "bound": own = own with { Bound = json.Number() ?? 0 }; break;
                case "overloaded": own = own with { Overloaded = (int)(json.Number() ?? 0) }; break;
                case "busiest": own = own with { Busiest = (int)(json.Number() ?? -1) }; break;
                default: json.SkipValue(); break;
            }
        }

        return new Scenario(new Failure([.. names], [.. down]), time, growth, own);
    }

    private static WorstCase ReadWorstCase(ref JsonCursor json)
    {
        var own = new WorstCase(-1, 0, SweepJob.Baseline);
        while (json.NextField())
        {
            switch (json.CurrentText())
            {
                case "link": own = own with { Link = (int)(json.Number() ?? -1) }; break;
                case "utilisation": own = own with { Utilisation = json.Number() ?? 0 }; break;
                case "scenario": own = own with { Scenario = (int)(json.Number() ?? -1) }; break;
                default: json.SkipValue(); break;
            }
        }

        return own;
    }
}
