using System.Net;

namespace Weir.Telemetry;

/// <summary>Finds the router behind which an address lies, by its longest prefix.</summary>
internal sealed class PrefixMap
{
    private static readonly IPNetwork AllV4 = new(IPAddress.Any, 0);

    // The addresses in runs that each have one router, or none.
    private readonly List<UInt128> _starts = [0];
    private readonly List<int> _owners = [-1];

    /// <param name="routers">The routers' names.</param>
    /// <param name="prefixes">Distinct prefixes, each with a position among those.</param>
    public PrefixMap(string[] routers, IReadOnlyList<(IPNetwork Prefix, int Router)> prefixes)
    {
        (Routers, Prefixes) = (routers, prefixes);

        // IPv4 lies inside ::/0 here, but does not belong to it.
        var open = new Stack<(UInt128 Last, int Router)>([(UInt128.MaxValue, -1)]);
        foreach (((UInt128 first, UInt128 last), int router) in prefixes.Prepend((Prefix: AllV4, Router: -1))
            .Select(own => (Range: Address.Range(own.Prefix), own.Router)).OrderBy(own => own.Range.First)
            .ThenByDescending(own => own.Range.Last))
        {
            Close(open, first);
            open.Push((last, router));
            Start(first, router);
        }

        Close(open, UInt128.MaxValue);
    }

    public string[] Routers { get; }

    public IReadOnlyList<(IPNetwork Prefix, int Router)> Prefixes { get; }

    /// <summary>Its router, or -1.</summary>
    public int RouterOf(Address address) => _owners[RunOf(address.Number)];

    /// <summary>The one router of all its addresses, or -1.</summary>
    public int RouterOf(IPNetwork prefix)
    {
        (UInt128 first, UInt128 last) = Address.Range(prefix);
        return _owners[RunOf(first)..(RunOf(last) + 1)].Distinct().ToArray() is [int only] ? only : -1;
    }

    private int RunOf(UInt128 address) => _starts.BinarySearch(address) is int at && at >= 0 ? at : ~at - 1;

    private void Close(Stack<(UInt128 Last, int Router)> open, UInt128 before)
    {
        while (open.Peek().Last < before)
        {
            Start(open.Pop().Last + 1, open.Peek().Router);
        }
    }

    private void Start(UInt128 first, int router)
    {
        if (_starts[^1] != first)
        {
            _starts.Add(first);
            _owners.Add(router);
        }

        _owners[^1] = router;
    }
}
