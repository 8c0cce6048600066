using Weir.Formats;

namespace Weir.Cli;

/// <summary>The lines of a summary that say what was read, so that a misreading shows.</summary>
internal static class InputSummary
{
    /// <summary>A network's nodes and links, counted.</summary>
    public static string Of(Network network)
    {
        int down = 0;
        for (int link = 0; link < network.Links.Count; link++)
        {
            down += network.CapacityOf(link) == 0 ? 1 : 0;
        }

        return $"{Wording.Count(network.Nodes.Count, "node")}, {Wording.Count(network.Links.Count, "link")}"
            + $" (one per direction{(down > 0 ? $"; {down:N0} down" : "")})";
    }

    public static void Write(Inputs inputs, Page page)
    {
        page.Line($"Read {Of(inputs.Network)}"
            + $" and {Wording.Count(inputs.Demands.Length, "demand")} of {Figures.Rate(Offered(inputs))} in all.");
        if (inputs.InterfaceListNote is string note)
        {
            page.Line(note);
        }
    }

    public static double Offered(Inputs inputs)
    {
        double offered = 0;
        foreach (Demand demand in inputs.Demands)
        {
            offered += demand.Rate;
        }

        return offered;
    }
}
