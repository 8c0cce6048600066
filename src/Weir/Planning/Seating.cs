using Weir.Flow;
using Weir.Rounding;
using Weir.Routing;
using Weir.SinglePath;

namespace Weir.Planning;

/// <summary>
/// One path for each demand within the forwarding tables, whatever the links can carry; or for as many as possible.
/// That is throughput within tables on links without limit, where each demand is one unit.
/// </summary>
internal sealed class Seating
{
    private readonly Network _network;
    private readonly Demand[] _demands;
    private readonly PlanOptions _options;
    private readonly FewPaths _problem;

    // The demands that need a path, the most deserving first.
    private readonly int[] _wanting;

    /// <param name="network">The network.</param>
    /// <param name="options">What was asked for.</param>
    /// <param name="intake">Which demands have a path at all.</param>
    /// <param name="problem">The demands. Its tables' taken entries are counted afresh here.</param>
    public Seating(Network network, PlanOptions options, Intake intake, FewPaths problem)
    {
        (_network, _demands, _options, _problem) = (network, problem.Demands, options, problem);
        _wanting =
        [
            .. Enumerable.Range(0, _demands.Length)
                .Where(position => _demands[position].Rate > 0 && !intake.Reasons.ContainsKey(position))
                .OrderBy(ClassOf).ThenByDescending(position => _demands[position].Weight * _demands[position].Rate),
        ];
        Layout = Choose();
        SeatTheRest(Layout);
    }

    public Layout Layout { get; }

    /// <summary>Whether it is proven that the tables cannot hold a path for every demand.</summary>
    public bool IsImpossible { get; private set; }

    /// <summary>The positions of the demands that have no path.</summary>
    public HashSet<int> LeftOut { get; } = [];

    /// <summary>The demands, with no traffic for those that are left out.</summary>
    public Demand[] Seated =>
        [.. _demands.Select((demand, position) => LeftOut.Contains(position) ? demand with { Rate = 0 } : demand)];

    /// <summary>Gives a path to each demand that is left out and finds one with entries. True if any did.</summary>
    public bool SeatTheRest(Layout layout)
    {
        Flows flows = _problem.Flows;
        double CostOf(int link) => double.IsFinite(layout.Opening(link)) ? 1 : double.PositiveInfinity;
        var trees = new ClosingTrees(flows.Graph, flows.Rules, CostOf);
        int before = LeftOut.Count;
        foreach (int position in _wanting.Where(LeftOut.Contains))
        {
            Demand demand = _demands[position];
            if (!layout.IsFull(demand.Source) && !layout.IsFull(demand.Target)
                && trees.Between(demand.Source, demand.Target, PathRules.LimitOf(demand)) is int[] links)
            {
                Seat(layout, position, links);
            }
        }

        return LeftOut.Count < before;
    }

    private int ClassOf(int position) => _demands[position].Priority;

    /// <summary>
    /// All if they fit. Otherwise class by class: the most traffic for balance, and the most demands for fairness.
    /// </summary>
    private Layout Choose()
    {
        Layout layout = Empty();
        IsImpossible = Add(layout, _wanting, _ => 1) < _wanting.Length - 0.5;
        if ((LeftOut.Count == 0 ? layout : IsImpossible ? null : Squeeze(_problem.Copy(layout.Strands))) is Layout all)
        {
            return all;
        }

        bool balance = _options.Objective == Objective.Balance;
        if (balance || ClassOf(_wanting[0]) != ClassOf(_wanting[^1]))
        {
            layout = Empty();
            double WorthOf(int position) => balance ? _demands[position].Weight * _demands[position].Rate : 1;
            foreach (IGrouping<int, int> members in _wanting.GroupBy(ClassOf))
            {
                double most = members.Max(WorthOf) + 1e-300;
                Add(layout, [.. members], position => WorthOf(position) / most);
            }
        }

        return layout;
    }

    private Layout Empty()
    {
        Array.Clear(_problem.Tables!.Taken);
        LeftOut.UnionWith(_wanting);
        return _problem.NewLayout();
    }

    /// <summary>Seats the most worth of some demands, and returns a bound on what could be.</summary>
    private double Add(Layout layout, int[] positions, Func<int, double> worthOf)
    {
        Graph graph = _problem.Flows.Graph;
        var network = new Network(
            _network.Nodes.Select((node, at) =>
                node with { TableSize = layout.Tables!.Limits(at) ? layout.Free[at] : null }),
            _network.Links.Select((link, at) =>
                link with { Capacity = graph.Usable[at] ? 4.0 * positions.Length : 0, Background = 0 }));
        Demand[] units = Array.ConvertAll(positions, at => new Demand(_demands[at].Source, _demands[at].Target, 1)
        {
            Weight = worthOf(at),
            MaxDelay = _demands[at].MaxDelay,
        });
        var options = new PlanOptions
        {
            Objective = Objective.Throughput,
            Method = _options.Method,
            MaxHops = _options.MaxHops,
            Seed = _options.Seed,
            Threads = _options.Threads,
        };
        Plan plan = Planner.Run(network, units, options, _problem.Search.Deadline.Part(0.4), null);
        foreach ((PlannedDemand unit, int position) in plan.Demands.Zip(positions))
        {
            if (unit.Paths is [var first, ..])
            {
                Seat(layout, position, [.. first.Links]);
            }
        }

        return plan.Bound;
    }

    /// <summary>Pushes in the demands that are left out while the others move aside. Null if that fails.</summary>
    private Layout? Squeeze(Layout layout)
    {
        if (LeftOut.Any(position => _demands[position].Source == _demands[position].Target))
        {
            return null;
        }

        foreach (int position in _wanting.Where(LeftOut.Contains))
        {
            Strand strand = _problem.NewStrand(position, [], _demands[position].Rate);
            strand.Links = layout.Router.Fitting(strand, 0, _ => 0)!;
            layout.Add(strand);
        }

        bool fits = new Negotiation(layout, _problem.Search).Fit(double.PositiveInfinity, 4 * _problem.Work);
        layout.Keep();
        LeftOut.RemoveWhere(_ => fits);
        return fits ? layout : null;
    }

    private void Seat(Layout layout, int position, int[] links)
    {
        LeftOut.Remove(position);
        if (links.Length > 0)
        {
            layout.Add(_problem.NewStrand(position, links, _demands[position].Rate));
        }
        else
        {
            layout.Tables!.Taken[_demands[position].Source]++;
            layout.Free[_demands[position].Source]--;
        }
    }
}
