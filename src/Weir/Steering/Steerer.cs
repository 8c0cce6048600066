using Weir.Flow;
using Weir.Planning;
using Weir.Routing;
using Weir.Steering;

namespace Weir;

/// <summary>Relieves an OSPF network by giving a few large flows metrics of their own.</summary>
public static class Steerer
{
    /// <summary>Steers for the lowest peak, with as few overrides as that allows.</summary>
    /// <exception cref="ArgumentException">A flow has an unknown end or a bad number.</exception>
    public static Plan Solve(Network network, IReadOnlyList<Demand> flows) =>
        Solve(network, flows, new SteerOptions(), CancellationToken.None);

    /// <summary>Steers as the options say. The result is a balance plan whose demands have overrides.</summary>
    /// <param name="network">The network, with all other traffic as its background load.</param>
    /// <param name="flows">The flows that may be moved, each as a whole.</param>
    /// <param name="options">How to steer.</param>
    /// <param name="cancellation">Ends the search as a time limit does: the best valid plan so far is returned.</param>
    /// <exception cref="ArgumentException">A flow or an option is out of range.</exception>
    public static Plan Solve(
        Network network, IReadOnlyList<Demand> flows, SteerOptions options, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(network);
        ArgumentNullException.ThrowIfNull(flows);
        ArgumentNullException.ThrowIfNull(options);
        var deadline = new Deadline(options.TimeLimit, cancellation);
        Demand[] all = [.. flows];
        Demand.Validate(all, network);
        if ((options.Fault ?? FaultOf(network, all)) is string fault)
        {
            throw new ArgumentException(fault);
        }

        var terrain = new Terrain(network);
        var intake = new Intake(network, all, terrain.Graph, terrain.Graph);
        int position = 0;
        Demand[] routed = Array.FindAll(all, _ => intake.Routed[position++]);
        (Demand[] pairs, int[] pairOf) = ByPair(routed);
        var splitOptions =
            new PlanOptions { Gap = Math.Clamp(options.Gap / 2, 1e-9, 1e-3), Seed = options.Seed, Threads = 1 };
        Plan split = Planner.Run(network, pairs, splitOptions, deadline.Part(0.5), null);
        Route[] routes = routed.Length == 0 ? [] : Choose(terrain, routed, split, pairOf, options, deadline);
        return new SteeringAssembly(network, terrain, all, intake).Make(routes, split, options, deadline);
    }

    private static string? FaultOf(Network network, Demand[] flows) =>
        network.HasTables ? "Steering cannot keep to table sizes. Leave out the nodes' table_size."
        : Array.Exists(flows, flow => flow.MaxDelay is not null)
            ? "Steering cannot keep to a max_delay. Leave out that column."
        : null;

    /// <summary>The sum of the flows between each two nodes, and the position of each flow's among those.</summary>
    private static (Demand[] Pairs, int[] PairOf) ByPair(Demand[] flows)
    {
        (Dictionary<long, int> known, Demand[] pairs, int[] pairOf) =
            ([], new Demand[flows.Length], new int[flows.Length]);
        for (int at = 0; at < flows.Length; at++)
        {
            long ends = ((long)flows[at].Source << 32) + flows[at].Target;
            int pair = pairOf[at] = known.TryAdd(ends, known.Count) ? known.Count - 1 : known[ends];
            pairs[pair] = new Demand(flows[at].Source, flows[at].Target, pairs[pair].Rate + flows[at].Rate);
        }

        return (pairs[..known.Count], pairOf);
    }

    private static Route[] Choose(
        Terrain terrain, Demand[] flows, Plan split, int[] pairOf, SteerOptions options, Deadline deadline)
    {
        var dice = new Dice((ulong)options.Seed);
        var drawn = new Route[flows.Length];
        for (int flow = 0; flow < flows.Length; flow++)
        {
            RouteBook book = terrain.BookOf(flows[flow]);
            int[] path = Lfra.Draw(split.Table[pairOf[flow]].Paths, ref dice);
            drawn[flow] = (options.Method == SteerMethod.Default || SameLinks.Instance.Equals(path, book.Routes[0].Path)
                ? book.Along(path)
                : Lfra.Pin(terrain, path, plain: options.Method == SteerMethod.Plain)) ?? book.Routes[0];
        }

        if (options.Method != SteerMethod.Default)
        {
            return drawn;
        }

        var state = new Assignment(terrain, flows);
        double nearBound = Math.Max(split.Bound, split.Bound / (1 - options.Gap) * (1 - 2e-11));
        new SteeringSearch(terrain, state, options.Seed, deadline)
            .Run(options.Target, nearBound, drawn, options.Budget ?? int.MaxValue);
        return state.Routes;
    }
}
