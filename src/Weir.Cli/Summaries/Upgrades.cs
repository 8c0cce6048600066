namespace Weir.Cli;

/// <summary>
/// The links whose upgrade would help, from the prices. The same prices still prove a bound after an upgrade, so
/// each figure is the most that the upgrade can move the bound; another bottleneck may take over sooner.
/// </summary>
internal static class Upgrades
{
    /// <summary>The upgrade that is costed: this part more capacity.</summary>
    private const double Step = 0.1;

    /// <summary>A price below this part of the highest is the search's noise.</summary>
    private const double Noise = 0.02;

    public static void Write(Network network, Plan plan, bool weighted, Page page)
    {
        bool balance = plan.Objective == Objective.Balance;
        double full = 0.99 * (balance ? plan.Bound : 1), rent = 0;
        double RentOf(int link) =>
            LinkRanking.IsListed(network, link) ? plan.Links[link].Capacity * plan.Links[link].Price : 0;
        for (int link = 0; link < plan.Links.Count; link++)
        {
            rent += RentOf(link);
        }

        List<int> dearest =
            LinkRanking.Top(plan.Links.Count, link => plan.Links[link].Utilisation >= full ? RentOf(link) : 0);
        double least = dearest.Count == 0 ? 0 : Math.Max(Noise * RentOf(dearest[0]), balance ? 0 : 1e-6 * plan.Value);
        dearest = dearest.FindAll(link => RentOf(link) >= least);
        if (dearest.Count == 0 || (balance && plan.Value == 0))
        {
            return;
        }

        List<string[]> rows = balance
            ? [["Link", "Capacity", "Part of the bottleneck", "Least peak with 10% more"]]
            : [["Link", "Capacity", "Gain per extra Mb/s", "Most gained with 10% more"]];
        foreach (int position in dearest)
        {
            PlannedLink link = plan.Links[position];
            double gain = Step * RentOf(position);
            rows.Add(
            [
                LinkRanking.Name(network, plan.Links, position),
                Figures.Rate(link.Capacity),
                balance ? Figures.Percent(RentOf(position) / rent) : Figures.Digits(link.Price, 2),
                balance ? Figures.Percent(plan.Bound * rent / (rent + gain))
                    : weighted ? Figures.Digits(gain, 3)
                    : Figures.Rate(gain),
            ]);
        }

        page.Heading("Upgrades that would help");
        page.Table(rows);
    }
}
