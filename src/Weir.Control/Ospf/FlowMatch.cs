using System.Net;

namespace Weir.Control;

/// <summary>The IPv4 packets that make up one steered flow.</summary>
internal readonly record struct FlowMatch(IPNetwork Source, IPNetwork Destination)
{
    public uint[] Words =>
    [
        Quad.Of(Source.BaseAddress).Number,
        Quad.Of(Destination.BaseAddress).Number,
        (uint)((Source.PrefixLength << 8) | Destination.PrefixLength),
    ];

    /// <summary>From three words, or null if they are not two prefixes.</summary>
    public static FlowMatch? Read(ReadOnlySpan<uint> words) =>
        (Prefix(words[0], words[2] >> 8), Prefix(words[1], words[2] & 255)) is (IPNetwork source, IPNetwork destination)
            ? new(source, destination)
            : null;

    public bool Overlaps(FlowMatch other) => Overlap(Source, other.Source) && Overlap(Destination, other.Destination);

    public override string ToString() => $"{Short(Source)} → {Short(Destination)}";

    private static string Short(IPNetwork prefix) => prefix.PrefixLength == 32 ? $"{prefix.BaseAddress}" : $"{prefix}";

    private static bool Overlap(IPNetwork one, IPNetwork other) =>
        one.Contains(other.BaseAddress) || other.Contains(one.BaseAddress);

    private static IPNetwork? Prefix(uint address, uint length) =>
        length <= 32 && (uint)((ulong)address << (int)length) == 0
            ? new IPNetwork(new Quad(address).Address, (int)length)
            : null;
}
