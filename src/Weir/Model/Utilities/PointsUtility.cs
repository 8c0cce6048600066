namespace Weir.Utilities;

/// <summary>Straight lines between points. The first point is at rate zero.</summary>
internal sealed class PointsUtility : Utility
{
    private readonly double[] _rates;
    private readonly double[] _utilities;

    private PointsUtility(double[] rates, double[] utilities) => (_rates, _utilities) = (rates, utilities);

    public static PointsUtility Through((double Rate, double Utility)[] points)
    {
        points = points is [{ Rate: > 0 }, ..] ? [(0, 0), .. points] : points;
        for (int i = 0; i < points.Length; i++)
        {
            ((double rate, double utility), (double Rate, double Utility) last) =
                (points[i], points[Math.Max(0, i - 1)]);
            string? fault = !Limits.IsAmount(rate) || !Limits.IsAmount(utility) ? "needs figures from 0 to 1e18"
                : rate < last.Rate ? $"has the rate {Spell(rate)} after {Spell(last.Rate)}. List the rates in order"
                : utility < last.Utility ? $"falls from {Spell(last.Utility)} to {Spell(utility)}. It may never fall"
                : null;
            if (fault is not null)
            {
                throw new ArgumentException($"The utility {fault}.");
            }
        }

        return points.Length > 0
            ? new([.. points.Select(point => point.Rate)], [.. points.Select(point => point.Utility)])
            : throw new ArgumentException("The utility needs at least one point.");
    }

    public static PointsUtility Covering(double[] samples)
    {
        if (samples.Length == 0 || !Array.TrueForAll(samples, Limits.IsAmount))
        {
            throw new ArgumentException("The utility needs at least one sample, each from 0 to 1e18.");
        }

        Array.Sort(samples);
        double[] rates = samples.Length == 1 ? [0, samples[0], samples[0]] : [0, .. samples];
        double[] utilities = new double[rates.Length];
        for (int i = 1; i < rates.Length; i++)
        {
            utilities[i] = (i - 1.0) / (rates.Length - 2);
        }

        return new(rates, utilities);
    }

    public override string ToString() =>
        $"points({string.Join(' ', _rates.Zip(_utilities, (rate, utility) => $"{Spell(rate)}:{Spell(utility)}"))})";

    internal override double At(double rate, in Demand demand)
    {
        int next = FirstAbove(_rates, Math.Max(0, rate));
        return next == _rates.Length ? _utilities[^1] : Between(_rates, _utilities, next, rate);
    }

    internal override double RateFor(double utility, in Demand demand)
    {
        int next = Math.Min(FirstAbove(_utilities, Math.BitDecrement(utility)), _rates.Length - 1);
        return next == 0 || utility >= _utilities[next] ? _rates[next] : Between(_utilities, _rates, next, utility);
    }

    private static double Between(double[] from, double[] to, int next, double at) => Math.Min(
        to[next], to[next - 1] + ((at - from[next - 1]) / (from[next] - from[next - 1]) * (to[next] - to[next - 1])));

    private static int FirstAbove(double[] sorted, double value)
    {
        int low = 0;
        for (int high = sorted.Length; low < high;)
        {
            int middle = (low + high) >>> 1;
            (low, high) = sorted[middle] > value ? (low, middle) : (middle + 1, high);
        }

        return low;
    }
}
