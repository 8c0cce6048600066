namespace Weir.Control;

/// <summary>
/// The agent's policy routes. Each flow has a rule, and a table with one route, so changing its next hop is one step.
/// All carry one protocol number, and nothing without it is ever touched.
/// </summary>
internal sealed class KernelRules
{
    public const int Protocol = 203, Priority = 20_300, FirstTable = 20_300;

    private readonly Dictionary<FlowMatch, int> _tables = [];

    public Rule[] Installed { get; private set; } = [];

    /// <summary>Removes everything of the agent's, whichever run of it put it there.</summary>
    public void Clear()
    {
        Ip([$"rule flush protocol {Protocol}"]);
        Ip([$"route flush table all protocol {Protocol}"]);
        _tables.Clear();
        Installed = [];
    }

    /// <summary>
    /// Makes these the rules. The kernel drops a route when its link goes down, so routes are always written.
    /// </summary>
    /// <exception cref="IOException">The kernel refused one, and what is installed is not known.</exception>
    public void Set(Rule[] rules)
    {
        Ip(Commands(rules));
        Installed = rules;
    }

    /// <summary>What would make these the rules. It takes their tables as given out from then on.</summary>
    public List<string> Commands(Rule[] rules)
    {
        var commands = new List<string>();
        foreach (FlowMatch flow in _tables.Keys.Except(rules.Select(rule => rule.Flow)).ToArray())
        {
            // Flushing does not mind a route that has gone already.
            commands.AddRange(
                $"rule delete {Selector(flow)}", $"route flush table {_tables[flow]} protocol {Protocol}");
            _tables.Remove(flow);
        }

        foreach (Rule rule in rules)
        {
            bool fresh = _tables.TryAdd(
                rule.Flow, Enumerable.Range(FirstTable, rules.Length).Except(_tables.Values).FirstOrDefault());
            commands.Add($"route replace default via {rule.NextHop} table {_tables[rule.Flow]} protocol {Protocol}");
            commands.AddRange(fresh ? [$"rule add {Selector(rule.Flow)}"] : []);
        }

        return commands;
    }

    private static void Ip(List<string> commands) => Programs.Run(["ip", "-4", "-batch", "-"], commands);

    private string Selector(FlowMatch flow) =>
        $"from {flow.Source} to {flow.Destination} priority {Priority} table {_tables[flow]} protocol {Protocol}";
}
