using System.Net.Sockets;

namespace Weir.Control;

/// <summary>Keeps one router's policy routes in step with a controller's adverts.</summary>
internal sealed class RouterAgent(Quad controller, Quad area, Action<string> log)
{
    /// <summary>
    /// In milliseconds: how often routes are written again, and the most that leaving in order may take.
    /// </summary>
    private const int Refresh = 2000, Farewell = 2000;

    private readonly KernelRules _kernel = new();
    private readonly RuleOrder _order = new(controller);
    private AgentStatus _status = new(OspfSession.NextSerial(), false, []);

    /// <exception cref="IOException">It may not change routes, or another agent runs here.</exception>
    public void Run(CancellationToken stop)
    {
        using Socket claim = Claim();
        _kernel.Clear();
        Rehearsal.Follow();
        try
        {
            using var session = new OspfSession(area, AgentStatus.OpaqueType, null, log);
            (AreaView? seen, long due, long end, long malformed) = (null, 0, long.MaxValue, 0);
            for (long now = 0;
                now < end && !(_status.IsLeaving && _status.Rules.Length == 0);
                now = Environment.TickCount64)
            {
                session.Listen();
                bool leaving = stop.IsCancellationRequested;
                end = leaving ? Math.Min(end, Environment.TickCount64 + Farewell) : end;
                if (session.View != seen || now >= due || leaving)
                {
                    Update(seen = session.View, leaving, refresh: now >= due);
                    due = now >= due ? now + Refresh : due;
                }

                session.Flood([_status.Words]);
                if (malformed != session.Malformed)
                {
                    log($"Ignored a malformed advert, which makes {malformed = session.Malformed}.");
                }
            }
        }
        finally
        {
            _kernel.Clear();
        }
    }

    /// <summary>
    /// An abstract socket's name belongs to one network namespace, and is freed however its owner ends.
    /// </summary>
    private static Socket Claim()
    {
        var claim = new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
        try
        {
            claim.Bind(new UnixDomainSocketEndPoint("\0weir-agent"));
            return claim;
        }
        catch (SocketException error)
        {
            claim.Dispose();
            throw new IOException("another weir agent is running on this router.", error);
        }
    }

    private void Update(AreaView? view, bool leaving, bool refresh)
    {
        Rule[] before = _kernel.Installed, rules = view is null
            ? []
            : _order.Next(view, before, leaving, Environment.TickCount64);
        try
        {
            if (!rules.SequenceEqual(before) || (refresh && rules.Length > 0))
            {
                _kernel.Set(rules);
            }
        }
        catch (IOException error)
        {
            log(error.Message);
            Recover(before.Where(rules.Contains));
        }

        if (!_kernel.Installed.SequenceEqual(_status.Rules) || leaving != _status.IsLeaving)
        {
            _status = new AgentStatus(OspfSession.NextSerial(), leaving, _kernel.Installed);
            string listed = string.Join("; ", _status.Rules.Select(rule => $"{rule.Flow} via {rule.NextHop}"));
            log($"Rules: {(listed == "" ? "none" : listed)}.");
        }
    }

    /// <summary>Starts from nothing, and puts back those rules that the kernel will still take.</summary>
    private void Recover(IEnumerable<Rule> rules)
    {
        _kernel.Clear();
        foreach (Rule rule in rules)
        {
            Rule[] taken = _kernel.Installed;
            try
            {
                _kernel.Set([.. taken, rule]);
            }
            catch (IOException)
            {
                _kernel.Clear();
                _kernel.Set(taken);
            }
        }
    }
}
