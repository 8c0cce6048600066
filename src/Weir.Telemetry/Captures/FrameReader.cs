using System.Runtime.CompilerServices;

namespace Weir.Telemetry;

/// <summary>Hands each frame of a capture on: as traffic, or else the flow export that it carries.</summary>
internal sealed class FrameReader(Sightings found, long sampling, ExportReader? exports)
{
    private const int Udp = 17, UdpHeader = 8;

    /// <summary>The link types that were met, and cannot be read.</summary>
    public SortedSet<int> UnknownLinks { get; } = [];

    public void Meet(int linkType)
    {
        if (!Frames.Knows(linkType))
        {
            UnknownLinks.Add(linkType);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Read(int linkType, ReadOnlySpan<byte> frame, long wireLength, long time)
    {
        Sightings batch = found;
        if (linkType == Frames.Ethernet && exports is null
            && Frames.ReadUsual(frame, ref batch.NextKey) is int length and > 0)
        {
            batch.Add(length * sampling, time, 0);
        }
        else
        {
            ReadAny(linkType, frame, wireLength, time);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void ReadAny(int linkType, ReadOnlySpan<byte> frame, long wireLength, long time)
    {
        long length = Frames.Read(linkType, frame, wireLength, ref found.NextKey, out int transport);
        if (length < 0)
        {
            _ = length == Frames.NotIp ? found.Counts.Ignored++ : found.Counts.Malformed++;
        }
        else if (exports is null)
        {
            found.Add(length * sampling, time, 0);
        }
        else
        {
            ReadExport(found.NextKey.Protocol == Udp && transport >= 0 ? frame[transport..] : [], time);
        }
    }

    private void ReadExport(ReadOnlySpan<byte> udp, long time)
    {
        if (udp.Length < UdpHeader || udp.U16(4) < UdpHeader || !ExportReader.Starts(udp[UdpHeader..]))
        {
            found.Counts.Ignored++;
        }
        else if (udp.U16(4) > udp.Length)
        {
            found.Counts.Malformed++;
        }
        else
        {
            exports!.ReadDatagram(
                udp[UdpHeader..udp.U16(4)], new Exporter(found.NextKey.Source, found.NextKey.SourcePort), time);
        }
    }
}
