using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace Weir.Telemetry;

/// <summary>The classic capture format, as in the IETF's draft-ietf-opsawg-pcap.</summary>
internal static class Pcap
{
    public const uint Microseconds = 0xa1b2c3d4, Nanoseconds = 0xa1b23c4d;
    public const int FileHeader = 24, RecordHeader = 16;

    public static bool Starts(ReadOnlySpan<byte> bytes) =>
        bytes.Length >= 4 && Number(bytes, 0, bigEndian: bytes[0] == 0xa1) is Microseconds or Nanoseconds;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Number(ReadOnlySpan<byte> bytes, int at, bool bigEndian)
    {
        uint number = BinaryPrimitives.ReadUInt32LittleEndian(bytes.Slice(at, 4));
        return bigEndian ? BinaryPrimitives.ReverseEndianness(number) : number;
    }

    public static Ending Read(ByteSource source, FrameReader frames)
    {
        ReadOnlySpan<byte> bytes = source.Peek(FileHeader);
        if (bytes.Length < FileHeader)
        {
            return Ending.CutOff;
        }

        bool big = bytes[0] == 0xa1, nano = Number(bytes, 0, big) == Nanoseconds;
        int linkType = (ushort)Number(bytes, 20, big);
        frames.Meet(linkType);
        source.Skip(FileHeader);
        for (long wanted = RecordHeader; (bytes = source.Peek((int)wanted)).Length >= wanted;)
        {
            int passed = ReadWhole(bytes, frames, linkType, big, nano);
            wanted = RecordHeader + (bytes.Length - passed < RecordHeader ? 0L : Number(bytes, passed + 8, big));
            source.Skip(passed);
            if (wanted > ByteSource.Longest)
            {
                return Ending.Damaged;
            }
        }

        return bytes.IsEmpty ? Ending.Whole : Ending.CutOff;
    }

    /// <summary>Reads the records that are there in full, and returns their length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static int ReadWhole(ReadOnlySpan<byte> bytes, FrameReader frames, int linkType, bool big, bool nano)
    {
        int at = 0;
        while (bytes.Length - at >= RecordHeader)
        {
            ReadOnlySpan<byte> header = bytes.Slice(at, RecordHeader);
            (uint kept, uint fraction) = (Number(header, 8, big), Number(header, 4, big));
            if (kept > bytes.Length - at - RecordHeader)
            {
                break;
            }

            long time = (Number(header, 0, big) * 1_000_000L) + (nano ? fraction / 1000 : fraction);
            frames.Read(linkType, bytes.Slice(at + RecordHeader, (int)kept), Number(header, 12, big), time);
            at += RecordHeader + (int)kept;
        }

        return at;
    }
}
