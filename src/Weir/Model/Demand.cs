namespace Weir;

/// <summary>Traffic offered from one node to another.</summary>
/// <param name="Source">Position of the sending node.</param>
/// <param name="Target">Position of the receiving node.</param>
/// <param name="Rate">In Mb/s.</param>
public readonly record struct Demand(int Source, int Target, double Rate)
{
    /// <summary>The operator's name for it. A plan calls an unnamed demand <c>d0</c>, <c>d1</c>… by position.</summary>
    public string? Name { get; init; }

    /// <summary>What one Mb/s of it is worth to <see cref="Objective.Throughput"/>.</summary>
    public double Weight { get; init; } = 1;

    /// <exception cref="ArgumentException">A demand has an unknown end or a bad number.</exception>
    internal static void Validate(Demand[] demands, Network network)
    {
        uint nodes = (uint)network.Nodes.Count;
        for (int position = 0; position < demands.Length; position++)
        {
            ref Demand demand = ref demands[position];
            if ((uint)demand.Source >= nodes || (uint)demand.Target >= nodes)
            {
                throw new ArgumentException($"Demand {position} ends at a node that is not in the network.");
            }

            if (!Limits.IsAmount(demand.Rate) || !Limits.IsAmount(demand.Weight))
            {
                throw new ArgumentException($"Demand {position} needs a rate and a weight from 0 to 1e18.");
            }
        }
    }
}
