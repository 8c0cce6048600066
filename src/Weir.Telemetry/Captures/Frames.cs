using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Weir.Telemetry;

/// <summary>Finds the IP packet in a frame. Link types have the numbers of tcpdump.org's registry.</summary>
internal static class Frames
{
    public const int Ethernet = 1, RawIp = 101, Mpls = 219;

    /// <summary>What <see cref="Read"/> returns instead of a length.</summary>
    public const int NotIp = -1, Malformed = -2;

    private const int Null =
        0, OldRaw = 12, BsdRaw = 14, Loop = 108, Cooked = 113, Ipv4 = 228, Ipv6 = 229, Cooked2 = 276;

    public static bool Knows(int linkType) =>
        linkType is Ethernet or RawIp or Null or OldRaw or BsdRaw or Loop or Cooked or Mpls or Ipv4 or Ipv6 or Cooked2;

    /// <summary>
    /// What <see cref="Read"/> gives for nearly every frame, but sooner: Ethernet, and TCP or UDP in IPv4 without
    /// options, that is no later fragment. For any other it gives zero.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int ReadUsual(ReadOnlySpan<byte> frame, ref FlowKey key)
    {
        if (frame.Length < Unsafe.SizeOf<UsualFrame>() || !BitConverter.IsLittleEndian)
        {
            return 0;
        }

        ref UsualFrame usual = ref Unsafe.As<byte, UsualFrame>(ref MemoryMarshal.GetReference(frame));
        int length = BinaryPrimitives.ReverseEndianness(usual.Length);
        key.Source = Address.V4(BinaryPrimitives.ReverseEndianness(usual.Source));
        key.Destination = Address.V4(BinaryPrimitives.ReverseEndianness(usual.Destination));
        key.Rest = ((ulong)usual.Protocol << 32) | BinaryPrimitives.ReverseEndianness(usual.Ports);
        return (usual.Kind & 0xff_ffff) == 0x45_0008 && (usual.Fragment & 0xff1f) == 0 && length >= 24
            && (usual.Protocol == 6 | usual.Protocol == 17) ? length : 0;
    }

    /// <summary>The packet's IP length.</summary>
    /// <param name="linkType">The kind of frame.</param>
    /// <param name="frame">As much of it as was kept.</param>
    /// <param name="wireLength">Its whole length.</param>
    /// <param name="key">Its five-tuple. A later fragment, or a packet cut before its ports, has ports of zero.</param>
    /// <param name="transport">Where the ports are, or -1.</param>
    public static long Read(int linkType, ReadOnlySpan<byte> frame, long wireLength, ref FlowKey key, out int transport)
    {
        transport = -1;
        int at = FindIp(linkType, frame);
        if (at < 0 || frame.Length - at < 20)
        {
            return at < 0 ? at : Malformed;
        }

        ReadOnlySpan<byte> packet = frame[at..];
        if (packet[0] >> 4 != 4)
        {
            return ReadV6(frame, at, wireLength, ref key, out transport);
        }

        // A card that segments for its host leaves the length at zero.
        int header = 4 * (packet[0] & 15);
        long length = packet.U16(2) is int stated and > 0 ? stated : wireLength - at;
        bool ports = (packet.U16(6) & 0x1fff) == 0 && packet.Length >= header + 4 && length >= header + 4;
        key.Source = Address.V4(packet.U32(12));
        key.Destination = Address.V4(packet.U32(16));
        key.Rest = ((ulong)packet[9] << 32) | (ports && FlowKey.HasPorts(packet[9]) ? packet.U32(header) : 0);
        transport = ports ? at + header : -1;
        return header < 20 || length < header ? Malformed : length;
    }

    private static long ReadV6(ReadOnlySpan<byte> frame, int start, long wireLength, ref FlowKey key, out int transport)
    {
        const int HopByHop = 0, Routing = 43, Fragment = 44, Authentication = 51, NoNext = 59, Options = 60;
        transport = -1;
        if (frame.Length - start < 40 || frame[start] >> 4 != 6)
        {
            return Malformed;
        }

        (int next, int at, bool first) = (frame[start + 6], start + 40, true);
        while (first && next is HopByHop or Routing or Fragment or Authentication or Options && frame.Length - at >= 4)
        {
            first = next != Fragment || frame.U16(at + 2) >> 3 == 0;
            (next, at) = (
                frame[at],
                at + next switch
                {
                    Fragment => 8,
                    Authentication => 4 * (frame[at + 1] + 2),
                    _ => 8 * (frame[at + 1] + 1),
                });
        }

        transport = first && frame.Length - at >= 4 ? at : -1;
        (key.Source, key.Destination) =
            (Address.Of(frame.Slice(start + 8, 16)), Address.Of(frame.Slice(start + 24, 16)));
        key.Rest = transport < 0
            ? FlowKey.Transport(next, 0, 0)
            : FlowKey.Transport(next, frame.U16(at), frame.U16(at + 2));
        return frame.U16(start + 4) is int payload && (payload > 0 || next == NoNext)
            ? 40 + payload
            : Math.Max(40, wireLength - start);
    }

    private static int FindIp(int linkType, ReadOnlySpan<byte> frame) => linkType switch
    {
        Ethernet => frame.Length < 14 ? Malformed : Unwrap(frame, frame.U16(12), 14),
        Cooked => frame.Length < 16 ? Malformed : Unwrap(frame, frame.U16(14), 16),
        Cooked2 => frame.Length < 20 ? Malformed : Unwrap(frame, frame.U16(0), 20),
        Mpls => Unwrap(frame, 0x8847, 0),
        Null or Loop => frame.Length > 4 && frame[4] >> 4 is 4 or 6 ? 4 : NotIp,
        RawIp or OldRaw or BsdRaw or Ipv4 or Ipv6 => 0,
        _ => NotIp,
    };

    /// <summary>Steps over VLAN tags, MPLS labels and PPPoE, by their EtherTypes.</summary>
    private static int Unwrap(ReadOnlySpan<byte> frame, int type, int at)
    {
        for (; type is 0x8100 or 0x88a8 or 0x9100 or 0x8847 or 0x8848; at += 4)
        {
            if (frame.Length - at < 5)
            {
                return Malformed;
            }

            // Labels do not say what they carry. IP starts with its version, and a pseudowire's control word with 0.
            type = type is not (0x8847 or 0x8848) ? frame.U16(at + 2)
                : (frame[at + 2] & 1) == 0 ? type
                : frame[at + 4] >> 4 is 4 or 6 ? 0x0800
                : 0;
        }

        return type is 0x0800 or 0x86dd ? at
            : type == 0x8864 && frame.Length - at >= 8 && frame.U16(at + 6) is 0x21 or 0x57 ? at + 8
            : NotIp;
    }

    /// <summary>Its kind is the EtherType, and then IP's version and header length.</summary>
    [StructLayout(LayoutKind.Explicit, Pack = 1)]
    private struct UsualFrame
    {
        [FieldOffset(12)] public uint Kind;
        [FieldOffset(16)] public ushort Length;
        [FieldOffset(20)] public ushort Fragment;
        [FieldOffset(23)] public byte Protocol;
        [FieldOffset(26)] public uint Source;
        [FieldOffset(30)] public uint Destination;
        [FieldOffset(34)] public uint Ports;
    }
}
