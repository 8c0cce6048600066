namespace Weir.Control;

/// <summary>A copy of ospfd's database, kept from its notices. Times are milliseconds.</summary>
internal sealed class LinkStateDatabase
{
    /// <summary>
    /// ospfd reports a replaced LSA as deleted and then as new, so a deletion waits this long for its other half.
    /// </summary>
    private const int Grace = 30;

    private readonly Dictionary<(byte, uint, Quad), Lsa> _lsas = [];
    private readonly Dictionary<(byte, uint, Quad), long> _doomed = [];
    private Quad? _self;
    private Topology? _topology;
    private AreaView? _view;

    /// <summary>Takes a notice. False if it brings something new that is malformed.</summary>
    public bool Take(Notice notice, long now)
    {
        if (notice.Lsa is not { Type: Lsa.OfRouter or Lsa.OfNetwork or Lsa.AreaOpaque } lsa)
        {
            return notice.Lsa is not null;
        }

        if (notice.IsGone || lsa.IsFlushed)
        {
            _ = _lsas.ContainsKey(lsa.Key) && _doomed.TryAdd(lsa.Key, now + Grace);
            return true;
        }

        _self = notice.IsOwn && lsa.Type == Lsa.OfRouter ? lsa.Router : _self;
        _doomed.Remove(lsa.Key);
        if (_lsas.GetValueOrDefault(lsa.Key)?.Body.SequenceEqual(lsa.Body) == true)
        {
            return true;
        }

        Outdate(_lsas[lsa.Key] = lsa);
        return !AreaView.IsMalformed(lsa);
    }

    /// <summary>The same object until something changes, and null until the router's own LSA has come.</summary>
    public AreaView? View(long now)
    {
        foreach (((byte, uint, Quad) key, long due) in _doomed)
        {
            if (due <= now && _doomed.Remove(key) && _lsas.Remove(key, out Lsa? gone))
            {
                Outdate(gone);
            }
        }

        _topology ??= Topology.Of(_lsas.Values);
        return _view ??= _self is Quad self && _topology.IndexOf(self) >= 0
            ? new AreaView(self, _topology, _lsas.Values)
            : null;
    }

    private void Outdate(Lsa changed) => (_view, _topology) = (null, changed.Type == Lsa.AreaOpaque ? _topology : null);
}
