namespace Weir.Telemetry;

/// <summary>
/// sFlow version 5, as sflow.org specifies it. Each flow sample stands for as many packets as its rate.
/// </summary>
internal static class SFlow
{
    private const uint FlowSample = 1, ExpandedFlowSample = 3;
    private const uint PacketHeader = 1, SampledV4 = 3, SampledV6 = 4;

    /// <summary>Reads the datagram at the start, and returns its length.</summary>
    /// <remarks>It has no clock, so without a time the agent's uptime is used.</remarks>
    public static int Read(ReadOnlySpan<byte> bytes, RecordSink sink, long? time)
    {
        // The agent's address may be unknown, IPv4 or IPv6.
        int at = bytes.Length < 8 ? 24 : bytes.U32(4) switch { 0 => 24, 1 => 28, 2 => 40, _ => -1 };
        if (at < 0 || bytes.Length < at)
        {
            return at < 0 ? ExportReader.Bad : ExportReader.Short;
        }

        sink.Time = time ?? (bytes.U32(at - 8) * 1000L);
        ReadOnlySpan<byte> rest = bytes[at..];
        for (uint left = bytes.U32(at - 4); left > 0; left--)
        {
            if (!Next(ref rest, out uint kind, out ReadOnlySpan<byte> sample))
            {
                return rest.Length >= 8 && rest.U32(4) > ushort.MaxValue ? ExportReader.Bad : ExportReader.Short;
            }

            if (kind is FlowSample or ExpandedFlowSample)
            {
                ReadSample(sample, kind == ExpandedFlowSample, sink);
            }
        }

        return bytes.Length - rest.Length;
    }

    /// <summary>Samples and their records all start with a kind and a length.</summary>
    private static bool Next(scoped ref ReadOnlySpan<byte> rest, out uint kind, out ReadOnlySpan<byte> body)
    {
        bool whole = rest.Length >= 8 && rest.U32(4) <= rest.Length - 8;
        kind = whole ? rest.U32(0) : 0;
        body = whole ? rest.Slice(8, (int)rest.U32(4)) : [];
        rest = whole ? rest[Math.Min(rest.Length, (body.Length + 11) & ~3)..] : rest;
        return whole;
    }

    private static void ReadSample(ReadOnlySpan<byte> sample, bool expanded, RecordSink sink)
    {
        int header = expanded ? 44 : 32;
        (long length, FlowKey key) = (sample.Length < header ? Frames.Malformed : Frames.NotIp, default);
        ReadOnlySpan<byte> records = sample[Math.Min(header, sample.Length)..];

        // Several records may describe the one packet.
        while (length < 0 && Next(ref records, out uint kind, out ReadOnlySpan<byte> record))
        {
            length = kind switch
            {
                PacketHeader => ReadHeader(record, ref key),
                SampledV4 or SampledV6 => ReadFields(record, kind == SampledV4 ? 4 : 16, ref key),
                _ => length,
            };
        }

        if (length >= 0)
        {
            sink.Add(key, (ulong)length, sample.U32(expanded ? 12 : 8), 0);
        }
        else
        {
            _ = length == Frames.NotIp && records.IsEmpty ? sink.Counts.Ignored++ : sink.Counts.Malformed++;
        }
    }

    private static long ReadHeader(ReadOnlySpan<byte> record, ref FlowKey key)
    {
        if (record.Length < 16 || record.U32(12) > record.Length - 16)
        {
            return Frames.Malformed;
        }

        int linkType =
            record.U32(0) switch { 1 => Frames.Ethernet, 11 or 12 => Frames.RawIp, 13 => Frames.Mpls, _ => -1 };
        return Frames.Read(
            linkType, record.Slice(16, (int)record.U32(12)), (long)record.U32(4) - record.U32(8), ref key, out _);
    }

    private static long ReadFields(ReadOnlySpan<byte> record, int width, ref FlowKey key)
    {
        int ports = 8 + (2 * width);
        if (record.Length < ports + 8)
        {
            return Frames.Malformed;
        }

        (key.Source, key.Destination) =
            (Address.Of(record.Slice(8, width)), Address.Of(record.Slice(8 + width, width)));
        key.Rest = FlowKey.Transport((int)record.U32(4), (int)record.U32(ports), (int)record.U32(ports + 4));
        return record.U32(0);
    }
}
