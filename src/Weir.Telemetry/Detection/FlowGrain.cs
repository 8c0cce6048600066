using System.Net;
using System.Runtime.CompilerServices;

namespace Weir.Telemetry;

/// <summary>Which parts of a packet make it one flow's.</summary>
internal sealed class FlowGrain
{
    public const int UsualV4Length = 24, UsualV6Length = 48;

    private readonly int _v4Length, _v6Length;
    private readonly Address _v4Mask, _v6Mask;
    private readonly ulong _restMask;

    private FlowGrain(string name, int v4Length, int v6Length, bool ports = false)
    {
        (Name, _v4Length, _v6Length, _restMask) = (name, v4Length, v6Length, ports ? ulong.MaxValue : 0);
        (_v4Mask, _v6Mask) = (Address.Mask(Address.V4Offset + v4Length), Address.Mask(v6Length));
    }

    public static string[] Names { get; } = ["dst", "src-dst", "five-tuple", "src-prefix"];

    public string Name { get; }

    public bool HasSource => Name != "dst";

    public bool HasPorts => _restMask != 0;

    /// <summary>The lengths are those of source prefixes, for the one key that has them.</summary>
    public static FlowGrain Named(
        string name, int v4Length = UsualV4Length, int v6Length = UsualV6Length) => name switch
        {
            "dst" => new(name, 0, 0),
            "src-prefix" => new(name, v4Length, v6Length),
            _ => new(name, 32, 128, ports: name == "five-tuple"),
        };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Cut(ref FlowKey key)
    {
        key.Rest &= _restMask;
        if (_v4Length < 32 || _v6Length < 128)
        {
            key.Source &= key.Source.IsV4 ? _v4Mask : _v6Mask;
        }
    }

    public IPNetwork SourcesOf(in FlowKey key) =>
        new(key.Source.ToIPAddress(), key.Source.IsV4 ? _v4Length : _v6Length);

    /// <summary>An address, a prefix, or null where sources are not told apart.</summary>
    public string? SourceText(in FlowKey key) => !HasSource ? null
        : Name == "src-prefix" ? $"{SourcesOf(key)}"
        : $"{key.Source}";
}
