namespace Weir.Telemetry;

/// <summary>NetFlow v5, whose records have one fixed layout.</summary>
internal static class NetFlow5
{
    private const int Header = 24, Record = 48, MostRecords = (65_535 - Header) / Record;

    /// <summary>Reads the message at the start, and returns its length.</summary>
    public static int Read(ReadOnlySpan<byte> bytes, RecordSink sink, long? time)
    {
        if (bytes.Length < Header || bytes.U16(2) > MostRecords)
        {
            return bytes.Length < Header ? ExportReader.Short : ExportReader.Bad;
        }

        // The top two bits of the sampling field are its mode.
        (int end, int sampling) = (Header + (Record * bytes.U16(2)), bytes.U16(22) & 0x3fff);
        sink.Time = time ?? ((bytes.U32(8) * 1_000_000L) + (bytes.U32(12) / 1000 % 1_000_000));
        for (int at = Header; at + Record <= Math.Min(end, bytes.Length); at += Record)
        {
            ReadOnlySpan<byte> record = bytes.Slice(at, Record);
            var key = new FlowKey
            {
                Source = Address.V4(record.U32(0)),
                Destination = Address.V4(record.U32(4)),
                Rest = FlowKey.Transport(record[38], record.U16(32), record.U16(34)),
            };
            sink.Add(key, record.U32(20), sampling, 1e3 * (record.U32(28) - record.U32(24)));
        }

        return end <= bytes.Length ? end : ExportReader.Short;
    }
}
