using Weir.Routing;

namespace Weir.Planning;

/// <summary>Sorts the demands into those to route, those that need no routing, and those that have no path.</summary>
internal sealed class Intake
{
    /// <param name="network">The network.</param>
    /// <param name="demands">The demands, which are validated here.</param>
    /// <param name="up">The links that are up.</param>
    /// <param name="usable">Those of them that traffic may use.</param>
    /// <param name="needsRoom">Whether a demand whose paths are all unusable is left out too.</param>
    public Intake(Network network, Demand[] demands, Graph up, Graph usable, bool needsRoom = false)
    {
        Demand.Validate(demands, network);
        Routed = new bool[demands.Length];
        var reach = new Reach(up);
        Reach open = usable.Out.Length == up.Out.Length ? reach : new Reach(usable);
        for (int position = 0; position < demands.Length; position++)
        {
            ref Demand demand = ref demands[position];
            if (demand.Source == demand.Target)
            {
                LocalWorth += demand.Weight * demand.Rate;
            }
            else if (demand.Rate > 0 && !(Routed[position] = open.Has(demand.Source, demand.Target)))
            {
                bool connected = reach.Has(demand.Source, demand.Target);
                if (needsRoom || !connected)
                {
                    Reasons[position] =
                        $"no path from {network.Nodes[demand.Source].Name} to {network.Nodes[demand.Target].Name}"
                        + (connected ? " has room beside the background load" : "");
                }
            }
        }
    }

    /// <summary>Whether each demand has traffic, distinct ends and a usable path.</summary>
    public bool[] Routed { get; }

    /// <summary>The demands that have traffic but no path, by position.</summary>
    public Dictionary<int, string> Reasons { get; } = [];

    /// <summary>The sum of weight × rate from nodes to themselves, which is always carried.</summary>
    public double LocalWorth { get; }
}
