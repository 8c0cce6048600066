namespace Weir.Rounding;

/// <summary>Takes strands out of the tables that overflow.</summary>
internal static class Repair
{
    /// <summary>At each such node in turn, drops the strands of least worth among those that may go.</summary>
    public static void DropSmallest(Layout layout, Func<Strand, bool> mayGo)
    {
        for (int node = 0; node < layout.Free.Length; node++)
        {
            foreach (Strand strand in layout.Free[node] < 0 ? Smallest(layout, node) : [])
            {
                if (layout.Free[node] < 0 && mayGo(strand))
                {
                    layout.Remove(strand);
                }
            }
        }
    }

    /// <summary>Frees the entries of strands that carry nothing.</summary>
    public static void DropEmpty(Layout layout)
    {
        foreach (Strand[] own in layout.Strands)
        {
            foreach (Strand strand in own)
            {
                if (!(strand.Rate > 1e-12 * strand.Source.Offered[strand.Demand]))
                {
                    layout.Remove(strand);
                }
            }
        }
    }

    private static Strand[] Smallest(Layout layout, int node) =>
    [
        .. layout.AllOn(layout.TableAt(node))
            .OrderBy(strand => strand.Rate * (layout.Flows.CarriesAll ? 1 : strand.Source.Worth[strand.Demand])),
    ];
}
