using Weir.Flow;
using Weir.Rounding;
using Weir.Routing;
using Weir.SinglePath;

namespace Weir.Tables;

/// <summary>
/// Gives the entries and the room that are left to the demands that lack most. Each pass takes openings of half the
/// width of the last, so that no entry is spent on a trickle while there is better use for it.
/// </summary>
/// <param name="problem">The demands.</param>
/// <param name="layout">The layout to fill.</param>
/// <param name="proof">Prices, by which paths keep away from what is scarce.</param>
internal sealed class Refill(FewPaths problem, Layout layout, Proof proof)
{
    /// <summary>Less than this part of what a demand has is not worth a path.</summary>
    private const double Trickle = 1e-6;

    /// <summary>A link with less than this part of its room left is full.</summary>
    private const double Rounding = 1e-12;

    private readonly Graph _graph = problem.Flows.Graph;
    private double _width;

    /// <summary>True if any path was added.</summary>
    public bool Run()
    {
        Want[] wants =
        [
            .. problem.Positions.Select(position => new Want(problem, position, layout.RateOf(position)))
                .Where(want => want.Lacking > want.Least).OrderByDescending(want => want.Demand.Weight * want.Lacking),
        ];
        Array.ForEach(wants, Raise);
        bool added = false;
        for (_width = double.PositiveInfinity; !problem.Search.Deadline.Passed;)
        {
            double widest = Math.Min(_width, _graph.Out.Select(OpeningOf).DefaultIfEmpty().Max());
            wants = Array.FindAll(wants, want => want.Least < widest && MayOpen(want));
            if (wants.Length == 0)
            {
                break;
            }

            _width = Math.Min(widest, wants.Max(want => want.Lacking)) / 2;
            added |= Pass(wants);
        }

        return added;
    }

    private bool MayOpen(Want want) => want.Lacking > want.Least && !want.IsCutOff
        && !layout.IsFull(want.Demand.Source) && !layout.IsFull(want.Demand.Target)
        && layout.Strands[want.Position].Length < problem.MaxPaths;

    private double OpeningOf(int link) =>
        layout.Opening(link) is double opening && opening > Rounding * problem.Room(link) ? opening : 0;

    private void Raise(Want want)
    {
        foreach (Strand strand in layout.Strands[want.Position])
        {
            double rise = Math.Clamp(strand.Links.Min(layout.Spare), 0, want.Lacking);
            layout.SetRate(strand, strand.Rate + rise);
            want.Lacking -= rise;
        }
    }

    private bool Pass(Want[] wants)
    {
        var trees = new ClosingTrees(_graph, problem.Flows.Rules, CostOf);
        bool added = false;
        foreach (Want want in wants)
        {
            while (want.Lacking >= _width && MayOpen(want) && !problem.Search.Deadline.Passed)
            {
                (int source, int target) = (want.Demand.Source, want.Demand.Target);
                if (trees.Between(source, target, PathRules.LimitOf(want.Demand)) is not int[] links)
                {
                    break;
                }

                double rate = Math.Min(want.Lacking, layout.Opening(links));
                layout.Add(problem.NewStrand(want.Position, links, rate));
                (want.Lacking, added) = (want.Lacking - rate, true);
            }
        }

        // Most demands that are still wanting have no opening of any width, and need not be tried again.
        var reach = new Reach(_graph.Where(link => OpeningOf(link) > 0));
        Array.ForEach(wants, want => want.IsCutOff = !reach.Has(want.Demand.Source, want.Demand.Target));
        return added;
    }

    /// <summary>Where nothing has a price, the fewest hops take the fewest entries.</summary>
    private double CostOf(int link) => OpeningOf(link) < _width
        ? double.PositiveInfinity
        : proof.Prices[problem.Flows.Pipes.Of[link]] + ((proof.EntryPrices?[_graph.Head[link]] ?? 0) / _width)
            + (1e-3 * proof.Bound / problem.Flows.Offered) + 1e-300;

    private sealed class Want(FewPaths problem, int position, double rate)
    {
        public int Position => position;

        public Demand Demand { get; } = problem.Demands[position];

        /// <summary>The least that is worth a path. A demand may be far larger than any link, and get little.</summary>
        public double Least { get; } = Math.Max(Rounding * problem.Ceiling(position), Trickle * rate);

        public double Lacking { get; set; } = problem.Ceiling(position) - rate;

        public bool IsCutOff { get; set; }
    }
}
