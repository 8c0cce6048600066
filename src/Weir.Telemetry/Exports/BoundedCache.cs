namespace Weir.Telemetry;

/// <summary>Keeps the entries last used: at least <paramref name="size"/> of them, and at most twice that.</summary>
internal sealed class BoundedCache<TKey, TValue>(int size)
    where TKey : notnull
{
    private Dictionary<TKey, TValue> _young = [];
    private Dictionary<TKey, TValue> _old = [];

    public int Count => _young.Count + _old.Count;

    public TValue? Find(TKey key)
    {
        if (!_young.TryGetValue(key, out TValue? value) && _old.Remove(key, out value))
        {
            Set(key, value);
        }

        return value;
    }

    public void Set(TKey key, TValue value)
    {
        if (_young.Count >= size && !_young.ContainsKey(key))
        {
            (_old, _young) = (_young, []);
        }

        _young[key] = value;
    }
}
