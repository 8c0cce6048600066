using Weir.Telemetry;

namespace Weir.Control;

/// <summary>A link-state advertisement, as in appendix A.4 of RFC 2328.</summary>
internal sealed record Lsa(byte Type, uint Id, Quad Router, uint[] Body)
{
    public const byte OfRouter = 1, OfNetwork = 2, AreaOpaque = 10;
    public const int Header = 20;

    private const int MaxAge = 3600;

    public (byte, uint, Quad) Key => (Type, Id, Router);

    /// <summary>Whether it is being withdrawn.</summary>
    public bool IsFlushed { get; private init; }

    /// <summary>Null if it is shorter than it says.</summary>
    public static Lsa? Read(ReadOnlySpan<byte> bytes) =>
        bytes.Length < Header || bytes.U16(18) < Header || bytes.U16(18) > bytes.Length
        ? null
        : new Lsa(
            bytes[3],
            bytes.U32(4),
            new(bytes.U32(8)),
            Words.Read(bytes[Header..bytes.U16(18)]))
        { IsFlushed = (bytes.U16(0) & 0x7fff) >= MaxAge };

    public bool IsOpaque(byte opaqueType) => Type == AreaOpaque && Id >> 24 == opaqueType;

    /// <summary>
    /// A router-LSA's links to other routers and to transit networks. Any part that is cut short is left out.
    /// </summary>
    public IEnumerable<(bool IsTransit, Quad Neighbour, Quad Address, int Metric)> Interfaces()
    {
        const int PointToPoint = 1, Transit = 2;
        for (int at = 1; at + 2 < Body.Length; at += 3 + (byte)(Body[at + 2] >> 16))
        {
            if (Body[at + 2] >> 24 is uint kind and (PointToPoint or Transit))
            {
                yield return (
                    kind == Transit, new(Body[at]), new(Body[at + 1]), Math.Max(1, (int)(ushort)Body[at + 2]));
            }
        }
    }
}
