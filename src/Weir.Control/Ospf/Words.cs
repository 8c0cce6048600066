using System.Buffers.Binary;
using Weir.Telemetry;

namespace Weir.Control;

/// <summary>OSPF's messages, and Weir's own adverts, are all made of 32-bit words.</summary>
internal static class Words
{
    public static uint[] Read(ReadOnlySpan<byte> bytes)
    {
        uint[] words = new uint[bytes.Length / 4];
        for (int at = 0; at < words.Length; at++)
        {
            words[at] = bytes.U32(4 * at);
        }

        return words;
    }

    public static byte[] Write(params ReadOnlySpan<uint> words)
    {
        byte[] bytes = new byte[4 * words.Length];
        for (int at = 0; at < words.Length; at++)
        {
            BinaryPrimitives.WriteUInt32BigEndian(bytes.AsSpan(4 * at), words[at]);
        }

        return bytes;
    }
}
