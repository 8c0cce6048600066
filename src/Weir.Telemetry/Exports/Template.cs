namespace Weir.Telemetry;

/// <summary>The layout of NetFlow v9 or IPFIX records.</summary>
/// <param name="Fields">Each field's element and length.</param>
/// <param name="IsOptions">Whether its records describe the exporter, and not flows.</param>
internal sealed record Template((Element Element, ushort Length)[] Fields, bool IsOptions)
{
    /// <summary>The length of a field whose values each state their own.</summary>
    public const int Variable = 65_535;

    private const int MostFields = 512;

    /// <summary>The least that a record takes. Anything shorter at the end of a set is padding.</summary>
    public int Shortest { get; } = Fields.Sum(field => field.Length == Variable ? 1 : field.Length);

    /// <summary>Reads one template and passes it, or returns null if it is malformed.</summary>
    public static Template? Read(ref ReadOnlySpan<byte> set, bool ipfix, bool options)
    {
        const uint ReverseEnterprise = 29_305;
        int at = options ? 6 : 4;
        if (set.Length < at)
        {
            return null;
        }

        // In v9 an options template gives two lengths in bytes, and its scopes are numbered apart from other fields.
        int scopes = options && !ipfix ? set.U16(2) / 4
            : 0, count = options && !ipfix ? scopes + (set.U16(4) / 4)
            : set.U16(2);
        var fields = new (Element, ushort)[Math.Min(count, MostFields)];
        for (int field = 0; field < count; field++)
        {
            bool enterprise = ipfix && at < set.Length && set[at] >= 128;
            if (field == MostFields || set.Length - at < (enterprise ? 8 : 4))
            {
                return null;
            }

            int id = set.U16(at);
            Element element = field < scopes ? Element.Other
                : !enterprise ? (Element)id
                : set.U32(at + 4) == ReverseEnterprise
                    && (Element)(id & 0x7fff) is Element.Octets or Element.TotalOctets ? Element.ResponderOctets
                : Element.Other;
            fields[field] = (element, (ushort)set.U16(at + 2));
            at += enterprise ? 8 : 4;
        }

        set = set[at..];
        return new Template(fields, options) is { Shortest: > 0 } template ? template : null;
    }
}
