namespace Weir.Telemetry;

/// <summary>NetFlow v9 (RFC 3954) and IPFIX (RFC 7011), whose records follow templates that came before.</summary>
internal sealed class TemplatedExports(RecordSink sink)
{
    /// <summary>So many templates, and so many sampling rates, are sure to be kept.</summary>
    public const int CacheSize = 8192;

    private const int FirstTemplate = 256;

    private readonly BoundedCache<(Domain, int), Template> _templates = new(CacheSize);
    private readonly BoundedCache<(Domain, ulong?), double> _rates = new(CacheSize);

    public int TemplateCount => _templates.Count;

    /// <summary>Reads the message at the start, and returns its length.</summary>
    public int Read(ReadOnlySpan<byte> bytes, Exporter exporter, long? time)
    {
        bool ipfix = bytes.U16(0) == 10;
        int at = ipfix ? 16 : 20;
        if (bytes.Length < at || (ipfix && bytes.U16(2) < at))
        {
            return bytes.Length < at ? ExportReader.Short : ExportReader.Bad;
        }

        // v9 knows an exporter by its address, and IPFIX by its port too.
        var domain = new Domain(ipfix ? exporter : exporter with { Port = -1 }, bytes.U32(at - 4));
        sink.Time = time ?? (bytes.U32(ipfix ? 4 : 8) * 1_000_000L);
        int end = ipfix ? bytes.U16(2) : bytes.Length;

        // A v9 message has no length. It ends where the next one starts, since no set has a version as its number.
        while (end - at >= 4 && bytes.Length - at >= 4 && bytes.U32(at) != 0
            && (ipfix || !ExportReader.Starts(bytes[at..])))
        {
            int length = bytes.U16(at + 2);
            if (length < 4 || (ipfix && at + length > end))
            {
                bool passable = ipfix && end <= bytes.Length;
                sink.Counts.Malformed += passable ? 1 : 0;
                return passable ? end : ExportReader.Bad;
            }

            if (at + length > bytes.Length)
            {
                return ExportReader.Short;
            }

            if (!ReadSet(bytes.U16(at), bytes.Slice(at + 4, length - 4), domain, ipfix))
            {
                sink.Counts.Malformed++;
            }

            at += length;
        }

        return !ipfix ? at : end > bytes.Length ? ExportReader.Short : end;
    }

    private bool ReadSet(int id, ReadOnlySpan<byte> set, Domain domain, bool ipfix)
    {
        if (id < FirstTemplate)
        {
            return id - (ipfix ? 2 : 0) is int kind and (0 or 1)
                && ReadTemplates(set, domain, ipfix, options: kind == 1);
        }

        if (_templates.Find((domain, id)) is not Template template)
        {
            sink.Counts.WithoutTemplate++;
            return true;
        }

        while (set.Length >= template.Shortest)
        {
            var record = default(FlowRecord);
            if (!record.Read(template, ref set))
            {
                return false;
            }

            Take(record, domain, template.IsOptions);
        }

        return true;
    }

    private bool ReadTemplates(ReadOnlySpan<byte> set, Domain domain, bool ipfix, bool options)
    {
        while (set.Length >= 4 && set.U32(0) != 0)
        {
            // No fields means a withdrawal, which RFC 7011 says to ignore over UDP.
            int id = set.U16(0);
            if (ipfix && set.U16(2) == 0)
            {
                set = set[4..];
            }
            else if (id >= FirstTemplate && Template.Read(ref set, ipfix, options) is Template template)
            {
                _templates.Set((domain, id), template);
            }
            else
            {
                return false;
            }
        }

        return true;
    }

    private void Take(in FlowRecord record, Domain domain, bool options)
    {
        double sampling = record.Sampling;
        if (options)
        {
            // The last sampler to be described also stands for records that name none.
            if (sampling > 0)
            {
                _rates.Set((domain, record.Sampler), sampling);
                _rates.Set((domain, null), sampling);
            }
        }
        else if (record.Octets is ulong octets)
        {
            sampling = sampling > 0 ? sampling
                : _rates.Find((domain, record.Sampler)) is double own and > 0 ? own
                : _rates.Find((domain, null));
            sink.Add(record.Key, octets, sampling, record.Duration);
            if (record.ReverseOctets > 0)
            {
                sink.Add(record.Key.Reversed(), record.ReverseOctets, sampling, record.Duration);
            }
        }
        else
        {
            sink.Counts.Ignored++;
        }
    }

    private readonly record struct Domain(Exporter Exporter, uint Number);
}
