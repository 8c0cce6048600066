namespace Weir.Formats;

/// <summary>One path of a plan, as a segment list.</summary>
/// <param name="Demand">Its demand.</param>
/// <param name="Position">The demand's position in the plan.</param>
/// <param name="Rank">Its own position among the demand's paths.</param>
/// <param name="Segments">The shortest list that pins it.</param>
internal sealed record PinnedPath(PlannedDemand Demand, int Position, int Rank, IReadOnlyList<Segment> Segments)
{
    public PlannedPath Path => Demand.Paths[Rank];

    /// <summary>Its share of the demand's traffic.</summary>
    public double Weight => Path.Rate / Demand.Paths.Sum(path => path.Rate);

    /// <summary>Every path of a plan that has links and traffic.</summary>
    /// <exception cref="ArgumentException">The plan is not for this network.</exception>
    public static List<PinnedPath> AllOf(Network network, Plan plan)
    {
        plan.RequireLinksOf(network);
        var routing = new SegmentRouting(network);
        return
        [
            .. plan.Demands.SelectMany((demand, position) => demand.Paths.Index()
                .Where(path => path.Item is { Rate: > 0, Links.Count: > 0 })
                .Select(path => new PinnedPath(demand, position, path.Index, routing.Pin(path.Item.Links)))),
        ];
    }
}
