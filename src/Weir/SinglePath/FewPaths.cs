using Weir.Flow;
using Weir.Rounding;
using Weir.Routing;

namespace Weir.SinglePath;

/// <summary>Demands that may each use only a few paths, and what follows from that alone.</summary>
internal sealed class FewPaths
{
    private readonly (SourceFlow Source, int Demand)[] _places;

    public FewPaths(Flows flows, Demand[] demands, int maxPaths, Search search)
    {
        (Flows, Demands, MaxPaths) = (flows, demands, maxPaths);

        // With a handful of flows, a simpler method might otherwise do better within the gap.
        Search = HasFewStrands && !flows.CarriesAll ? search with { Gap = Math.Min(search.Gap, 1e-6) } : search;
        (_places, Width) = (new (SourceFlow, int)[demands.Length], new double[demands.Length]);
        double[] widths = new double[flows.Graph.LinkCount];
        foreach (int link in flows.Graph.Out)
        {
            widths[link] = flows.CarriesAll ? flows.Pipes.Capacity[flows.Pipes.Of[link]] : Room(link);
        }

        var widest = new Widths(flows.Graph);
        flows.VisitInTurn(null, (source, _, _, _) =>
        {
            widest.From(source.Node, widths);
            for (int demand = 0; demand < source.DemandCount; demand++)
            {
                _places[source.Positions[demand]] = (source, demand);
                Width[source.Positions[demand]] = maxPaths * widest.To[source.Targets[demand]];
            }
        });
    }

    public Flows Flows { get; }

    public Demand[] Demands { get; }

    public int MaxPaths { get; }

    public Search Search { get; }

    /// <summary>
    /// The most that each demand's paths can hold: so many times its widest. Zero if it is not routed.
    /// </summary>
    public double[] Width { get; }

    /// <summary>Whether integer programming over a few good paths each is quick.</summary>
    public bool HasFewStrands => (long)Flows.DemandCount * MaxPaths <= 40;

    /// <summary>The positions of the demands that are routed.</summary>
    public IEnumerable<int> Positions => Enumerable.Range(0, Demands.Length).Where(position => Width[position] > 0);

    /// <summary>
    /// What one local search may spend, in links looked at. It grows as the engine's own work does, and is no time,
    /// so that the same input gives the same plan.
    /// </summary>
    public long Work => Math.Min(4000L * Flows.Graph.Out.Length, 2_000_000) + (200L * Flows.DemandCount);

    /// <summary>What a link can take when nothing is routed.</summary>
    public double Room(int link) => Flows.Pipes.Room(Flows.Pipes.Of[link], 1);

    /// <summary>The most that a demand can get.</summary>
    public double Ceiling(int position) => Math.Min(Demands[position].Rate, Width[position]);

    /// <summary>Whether a demand's floor fits the widest paths there are.</summary>
    public bool IsAdmissible(int position) => Width[position] > 0 && Demands[position].Floor <= Width[position];

    public (SourceFlow Source, int Demand) PlaceOf(int position) => _places[position];

    public Strand NewStrand(int position, int[] links, double rate, double part = 1) =>
        new(_places[position].Source, _places[position].Demand) { Links = links, Rate = rate, Part = part };

    public Layout NewLayout() => new(Flows, Demands.Length);
}
