using Weir.Flow;

namespace Weir.Steering;

/// <summary>
/// A route for each flow, and the loads that they make. Moves can be undone back to the last that was kept.
/// </summary>
internal sealed class Assignment
{
    private readonly List<int> _undoFlows = [];
    private readonly List<Route> _undoRoutes = [];

    /// <summary>Starts with every flow on the IGP. All must have a path and a rate.</summary>
    public Assignment(Terrain terrain, Demand[] flows)
    {
        (Pipes, Load, Users) = (terrain.Pipes, new double[terrain.Pipes.Count], new List<int>[terrain.Pipes.Count]);
        (Rates, Books, Routes) = (new double[flows.Length], new RouteBook[flows.Length], new Route[flows.Length]);
        for (int flow = 0; flow < flows.Length; flow++)
        {
            (Rates[flow], Books[flow]) = (flows[flow].Rate, terrain.BookOf(flows[flow]));
            Enter(flow, Books[flow].Routes[0]);
        }
    }

    public Pipes Pipes { get; }

    public double[] Rates { get; }

    public RouteBook[] Books { get; }

    public Route[] Routes { get; }

    /// <summary>The flows' traffic on each pipe.</summary>
    public double[] Load { get; }

    /// <summary>The flows on each pipe. Null if it has never had any.</summary>
    public List<int>?[] Users { get; }

    public double Peak => Pipes.Peak(Load);

    /// <summary>The overrides of all flows.</summary>
    public int Cost
    {
        get
        {
            int cost = 0;
            foreach (Route route in Routes)
            {
                cost += route.Cost;
            }

            return cost;
        }
    }

    public void Move(int flow, Route route)
    {
        _undoFlows.Add(flow);
        _undoRoutes.Add(Routes[flow]);
        Leave(flow);
        Enter(flow, route);
    }

    public void Keep()
    {
        _undoFlows.Clear();
        _undoRoutes.Clear();
    }

    public void Undo()
    {
        for (int move = _undoFlows.Count - 1; move >= 0; move--)
        {
            Leave(_undoFlows[move]);
            Enter(_undoFlows[move], _undoRoutes[move]);
        }

        Keep();
    }

    /// <summary>Gives every flow a route, and keeps that.</summary>
    public void Set(Func<int, Route> routeOf)
    {
        for (int flow = 0; flow < Routes.Length; flow++)
        {
            if (routeOf(flow) is Route route && route != Routes[flow])
            {
                Move(flow, route);
            }
        }

        Keep();
    }

    /// <summary>Adds a flow's traffic to the loads, or takes it away, without moving it.</summary>
    public void Count(int flow, int sign)
    {
        Route route = Routes[flow];
        for (int at = 0; at < route.Pipes.Length; at++)
        {
            Load[route.Pipes[at]] += sign * Rates[flow] * route.Parts[at];
        }
    }

    private void Enter(int flow, Route route)
    {
        Routes[flow] = route;
        Count(flow, 1);
        foreach (int pipe in route.Pipes)
        {
            (Users[pipe] ??= []).Add(flow);
        }
    }

    private void Leave(int flow)
    {
        Count(flow, -1);
        foreach (int pipe in Routes[flow].Pipes)
        {
            List<int> users = Users[pipe]!;
            users[users.LastIndexOf(flow)] = users[^1];
            users.RemoveAt(users.Count - 1);
            Load[pipe] = users.Count == 0 ? 0 : Load[pipe];
        }
    }
}
