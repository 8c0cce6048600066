namespace Weir.Checking;

/// <summary>Follows paths link by link.</summary>
internal sealed class Walker(Network network)
{
    private readonly Link[] _links = [.. network.Links];
    private readonly int[] _lastWalkAt = new int[network.Nodes.Count];
    private int _walk;

    /// <summary>What is wrong with a path, or null.</summary>
    public string? FlawOf(int source, ReadOnlySpan<int> targets, ReadOnlySpan<int> links, double rate)
    {
        if (!(rate >= 0 && double.IsFinite(rate)))
        {
            return FormattableString.Invariant($"has the rate {rate}");
        }

        int node = source;
        _lastWalkAt[node] = ++_walk;
        foreach (int link in links)
        {
            string? flaw = (uint)link >= _links.Length ? $"uses link {link}, which does not exist"
                : _links[link].Source != node ? $"is broken: link {link} does not start at {NameOf(node)}"
                : network.CapacityOf(link) == 0 ? $"uses link {link}, which is down"
                : _lastWalkAt[_links[link].Target] == _walk ? $"loops back to {NameOf(_links[link].Target)}"
                : null;
            if (flaw is not null)
            {
                return flaw;
            }

            node = _links[link].Target;
            _lastWalkAt[node] = _walk;
        }

        return targets.Contains(node) ? null : $"is broken: it ends at {NameOf(node)}";
    }

    private string NameOf(int node) => network.Nodes[node].Name;
}
