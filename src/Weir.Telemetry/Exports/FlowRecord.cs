namespace Weir.Telemetry;

/// <summary>What one NetFlow v9 or IPFIX record says.</summary>
internal struct FlowRecord
{
    private Address? _source, _destination;
    private int _protocol, _sourcePort, _destinationPort;
    private ulong? _octets, _otherOctets;
    private double _start, _end, _taken, _skipped, _population;

    public ulong ReverseOctets { get; private set; }

    public ulong? Sampler { get; private set; }

    /// <summary>Its count, or null if it is not about IP traffic.</summary>
    public readonly ulong? Octets => _source is null || _destination is null ? null : _octets ?? _otherOctets;

    public readonly FlowKey Key => new()
    {
        Source = _source ?? default,
        Destination = _destination ?? default,
        Rest = FlowKey.Transport(_protocol, _sourcePort, _destinationPort),
    };

    /// <summary>In microseconds.</summary>
    public readonly double Duration => _start == 0 || _end == 0 ? 0 : _end - _start;

    /// <summary>One packet in how many was counted, or zero if it does not say.</summary>
    public readonly double Sampling => _population > 0 ? _population / Math.Max(1, _taken)
        : _taken > 0 ? (_taken + _skipped) / _taken
        : 0;

    /// <summary>Reads a record and passes it. False if it runs past its set.</summary>
    public bool Read(Template template, ref ReadOnlySpan<byte> set)
    {
        int at = 0;
        foreach ((Element element, int stated) in template.Fields)
        {
            int length = stated;
            if (length == Template.Variable && at < set.Length && (length = set[at++]) == 255)
            {
                (length, at) = (set.Length - at < 2 ? Template.Variable : set.U16(at), at + 2);
            }

            if (set.Length - at < length)
            {
                return false;
            }

            Take(element, set.Slice(at, length));
            at += length;
        }

        set = set[at..];
        return true;
    }

    /// <summary>
    /// A template for both families fills the other one's fields with zeros. The first of any others is the outermost.
    /// </summary>
    private static void Choose(ref Address? known, ReadOnlySpan<byte> value)
    {
        if (value.Length is 4 or 16
            && (
                known is not Address held
                    || ((held == default || held == Address.V4(0)) && value.ContainsAnyExcept((byte)0))))
        {
            known = Address.Of(value);
        }
    }

    private void Take(Element element, ReadOnlySpan<byte> value)
    {
        // The finer times are NTP's: seconds, with 32 bits of fraction.
        const double NtpTick = 1e6 / (1L << 32);
        ulong number = value.Length <= 8 ? value.Whole() : 0;
        switch (element)
        {
            case Element.SourceV4 or Element.SourceV6: Choose(ref _source, value); break;
            case Element.DestinationV4 or Element.DestinationV6: Choose(ref _destination, value); break;
            case Element.Protocol: _protocol = (int)number; break;
            case Element.SourcePort: _sourcePort = (int)number; break;
            case Element.DestinationPort: _destinationPort = (int)number; break;
            case Element.Octets: _octets = number; break;
            case Element.TotalOctets or Element.InitiatorOctets or Element.PostOctets:
                _otherOctets =
                Math.Max(_otherOctets ?? 0, number); break;
            case Element.ResponderOctets: ReverseOctets = number; break;
            case Element.StartUptime or Element.StartMilliseconds: _start = 1e3 * number; break;
            case Element.EndUptime or Element.EndMilliseconds: _end = 1e3 * number; break;
            case Element.StartSeconds: _start = 1e6 * number; break;
            case Element.EndSeconds: _end = 1e6 * number; break;
            case Element.StartMicroseconds or Element.StartNanoseconds: _start = NtpTick * number; break;
            case Element.EndMicroseconds or Element.EndNanoseconds: _end = NtpTick * number; break;
            case Element.StartDelta: _start = -1.0 - number; break;
            case Element.EndDelta: _end = -1.0 - number; break;
            case Element.SamplerId or Element.SelectorId: Sampler = number; break;
            case Element.SamplingInterval or Element.SamplerInterval or Element.SamplingPopulation:
                _population =
                number; break;
            case Element.PacketInterval or Element.SamplingSize: _taken = number; break;
            case Element.PacketSpace: _skipped = number; break;
        }
    }
}
