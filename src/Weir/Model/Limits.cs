namespace Weir;

/// <summary>The range of numbers that the model takes, chosen so that no sum or product of them overflows.</summary>
internal static class Limits
{
    /// <summary>The largest capacity, rate, metric, delay or weight.</summary>
    public const double Largest = 1e18;

    /// <summary>The smallest capacity or metric above zero.</summary>
    public const double Smallest = 1e-12;

    /// <summary>The most demands in one plan.</summary>
    public const int Demands = 50_000_000;

    /// <summary>The most transfers in one schedule.</summary>
    public const int Transfers = 100_000;

    /// <summary>False for negative numbers, NaN and anything past <see cref="Largest"/>.</summary>
    public static bool IsAmount(double value) => value is >= 0 and <= Largest;
}
