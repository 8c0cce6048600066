namespace Weir.Tests.Fairness;

/// <summary>
/// Max-min fair utilities as the paper defines them, for utilities that rise throughout and floors that fit. It
/// searches for each level by halving, and tries each demand on its own to see if it is saturated.
/// </summary>
internal static class ExactFairness
{
    public static double[] Utilities(Network network, Demand[] demands, Func<int, bool> hasPath)
    {
        double[] rates = [.. demands.Select((demand, at) => hasPath(at) ? demand.MinRate : 0)];
        var classes = Enumerable.Range(0, demands.Length).Where(hasPath).GroupBy(at => demands[at].Priority);
        foreach (var group in classes.OrderBy(group => group.Key))
        {
            for (List<int> rising = [.. group]; rising.Count > 0;)
            {
                double[] At(double level) =>
                    [.. rates.Select((rate, at) => Math.Max(rate, rising.Contains(at) ? Need(demands[at], level) : 0))];
                double top = rising.Max(at => demands[at].UtilityAt(demands[at].Rate));
                rates = At(Highest(top, level => Extra(network, demands, At(level), null) >= 0));
                double Gain(int at) => Math.Min(demands[at].Rate - rates[at], Extra(network, demands, rates, at));
                double[] gains = [.. rising.Select(Gain)];
                rising = [.. rising.Where((_, index) => gains[index] > Math.Max(1e-4, gains.Min()))];
            }
        }

        return [.. demands.Select((demand, at) => demand.UtilityAt(rates[at]))];
    }

    private static double Need(Demand demand, double level) =>
        Highest(demand.Rate, rate => demand.UtilityAt(rate) <= level);

    private static double Highest(double top, Func<double, bool> holds)
    {
        double low = holds(top) ? top : 0;
        for (double high = top; high - low > 1e-12 * top;)
        {
            double middle = (low + high) / 2;
            (low, high) = holds(middle) ? (middle, high) : (low, middle);
        }

        return low;
    }

    /// <summary>How much more one demand could have, or -1 if the rates do not fit.</summary>
    private static double Extra(Network network, Demand[] demands, double[] rates, int? one)
    {
        // Earlier levels fill their links exactly, so a trial of one demand gets a hair more room.
        var flows = new FlowProgram(network, one is null ? 1 : 1 + 2e-9);
        foreach (var (demand, rate) in demands.Zip(rates).Where(pair => pair.First.Source != pair.First.Target))
        {
            int row = flows.RowOf(demand.Source, demand.Target);
            flows.Program.RowUpper[row] = flows.Program.RowLower[row] += rate / flows.Unit;
        }

        int extra = flows.Program.AddColumn(-1, 0, 1e6);
        if (one is int at && demands[at].Source != demands[at].Target)
        {
            flows.Program.AddEntry(flows.RowOf(demands[at].Source, demands[at].Target), -1);
        }

        return flows.Solve() is { } solution ? solution.Values[extra] * flows.Unit : -1;
    }
}
