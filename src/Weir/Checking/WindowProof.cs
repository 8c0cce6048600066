namespace Weir.Checking;

/// <summary>
/// Works out what a schedule's prices prove: the bill of the transfers against the network's earnings.
/// </summary>
internal sealed class WindowProof
{
    private readonly List<(double Start, double End, double Income)> _windows = [];

    public WindowProof(
        Network network, IReadOnlyList<Transfer> transfers, Schedule schedule, UnitSizes units, Faults faults)
    {
        double Room(Network own, int link) => units.RoundDown(Prices.Room(own, link));
        (int Transfer, Demand Ends)[] ways = [.. transfers.Index().SelectMany(
            own => own.Item.Targets.Select(target => (own.Index, new Demand(own.Item.Source, target, 1))))];
        var paths = new PriceDistances(
            network, [.. ways.Select(way => way.Ends)], link => Room(network, link) > 0, null);
        double[] distances = new double[ways.Length];
        Bills = [.. transfers.Select(_ => double.PositiveInfinity)];

        // Without windows, the links' own prices hold throughout.
        IReadOnlyList<PriceWindow> windows = schedule.Windows is [_, ..] given ? given
            : [new PriceWindow(0, schedule.Links.Select(link => link.Price).Index().ToDictionary())];
        foreach ((int number, PriceWindow window) in windows.Index())
        {
            double end = number + 1 < windows.Count ? windows[number + 1].Start : double.PositiveInfinity;
            if (!(window.Start < end) || (number == 0 && window.Start != 0)
                || window.Prices.Any(own => (uint)own.Key >= network.Links.Count))
            {
                faults.Add($"Window {number} of the proof is out of order, or prices a link that does not exist.");
                (Bills, _windows) = (new double[transfers.Count], []);
                return;
            }

            double[] prices = Prices.Sound(
                schedule.Links, network.Links.Select((_, link) => window.Prices.GetValueOrDefault(link)), faults);
            paths.Measure(prices, distances);
            _windows.Add((window.Start, end, Prices.Total(network, prices, Room)));
            foreach (((int position, _), double distance) in ways.Zip(distances))
            {
                Transfer transfer = transfers[position];
                bool present = transfer.Release < end && !(transfer.Deadline <= window.Start);
                Bills[position] = present ? Math.Min(Bills[position], transfer.Size * distance) : Bills[position];
            }
        }
    }

    /// <summary>The least that each transfer pays.</summary>
    public double[] Bills { get; }

    /// <summary>When the network can first have earned a sum. Infinity if never.</summary>
    public double TimeToEarn(double sum)
    {
        foreach ((double start, double end, double income) in _windows)
        {
            if (sum <= 0 || (income > 0 && sum <= income * (end - start)))
            {
                return start + (sum > 0 ? sum / income : 0);
            }

            sum -= income > 0 ? income * (end - start) : 0;
        }

        return _windows.Count > 0 ? double.PositiveInfinity : 0;
    }
}
