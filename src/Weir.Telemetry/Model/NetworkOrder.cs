using System.Buffers.Binary;

namespace Weir.Telemetry;

/// <summary>Numbers as they travel: the high byte first.</summary>
internal static class NetworkOrder
{
    public static int U16(this ReadOnlySpan<byte> bytes, int at) =>
        BinaryPrimitives.ReadUInt16BigEndian(bytes.Slice(at, 2));

    public static uint U32(this ReadOnlySpan<byte> bytes, int at) =>
        BinaryPrimitives.ReadUInt32BigEndian(bytes.Slice(at, 4));

    /// <summary>A number of any width up to eight bytes.</summary>
    public static ulong Whole(this ReadOnlySpan<byte> bytes)
    {
        ulong number = 0;
        foreach (byte next in bytes)
        {
            number = (number << 8) | next;
        }

        return number;
    }
}
