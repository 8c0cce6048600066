using System.Globalization;
using Weir.Utilities;

namespace Weir;

/// <summary>
/// How well off a demand is at each rate, for <see cref="Objective.Fair"/>. A utility is never negative and never
/// falls as the rate rises. Rates are in Mb/s, and <see cref="ToString"/> spells it as a demands table does.
/// </summary>
public abstract class Utility
{
    private protected Utility()
    {
    }

    /// <summary>The share of the demand that is served. This is the default.</summary>
    public static Utility Share { get; } = new LinearUtility(LinearUtility.Per.Offer);

    /// <summary>The rate itself.</summary>
    public static Utility Rate { get; } = new LinearUtility(LinearUtility.Per.Megabit);

    /// <summary>The rate over the demand's weight, so that twice the weight gets twice the rate.</summary>
    public static Utility WeightedRate { get; } = new LinearUtility(LinearUtility.Per.Weight);

    /// <summary>Diminishing returns: log₁₀(1 + 9 × rate / full), up to 1.</summary>
    /// <param name="full">The rate at which it reaches 1; by default, what the demand offers.</param>
    /// <exception cref="ArgumentException">The rate is not above zero.</exception>
    public static Utility Elastic(double? full = null) => new ShapedUtility(ShapedUtility.Shape.Elastic, full);

    /// <summary>Nearly a step: an S-curve that is 0.007 at 80% of the full rate, half at 90% and 1 at 100%.</summary>
    /// <inheritdoc cref="Elastic"/>
    public static Utility RealTime(double? full = null) => new ShapedUtility(ShapedUtility.Shape.RealTime, full);

    /// <summary>Nothing below the full rate, and 1 from there.</summary>
    /// <inheritdoc cref="Elastic"/>
    public static Utility Step(double? full = null) => new ShapedUtility(ShapedUtility.Shape.Step, full);

    /// <summary>
    /// Straight lines between points, from the origin if the first is not at rate zero, and level after the last.
    /// Two points at one rate make a step.
    /// </summary>
    /// <exception cref="ArgumentException">There are no points, or their rates or utilities fall.</exception>
    public static Utility Points(IEnumerable<(double Rate, double Utility)> points)
    {
        ArgumentNullException.ThrowIfNull(points);
        return PointsUtility.Through([.. points]);
    }

    /// <summary>A polynomial in the rate, constant term first. It may not fall below what the demand offers.</summary>
    /// <exception cref="ArgumentException">There are no terms or more than 12, or the first is negative.</exception>
    public static Utility Polynomial(IEnumerable<double> coefficients)
    {
        ArgumentNullException.ThrowIfNull(coefficients);
        return new PolynomialUtility([.. coefficients]);
    }

    /// <summary>
    /// The chance that a rate covers traffic like these samples: utility u needs their u-quantile, with straight
    /// lines between the sorted samples.
    /// </summary>
    /// <exception cref="ArgumentException">There are no samples, or one is negative.</exception>
    public static Utility Coverage(IEnumerable<double> samples)
    {
        ArgumentNullException.ThrowIfNull(samples);
        return PointsUtility.Covering([.. samples]);
    }

    /// <inheritdoc/>
    public abstract override string ToString();

    /// <inheritdoc/>
    public sealed override bool Equals(object? obj) =>
        ReferenceEquals(this, obj) || (obj is Utility other && ToString() == other.ToString());

    /// <inheritdoc/>
    public sealed override int GetHashCode() => ToString().GetHashCode(StringComparison.Ordinal);

    /// <summary>The utility of a rate from zero to the demand's offer. At a step, the higher value holds.</summary>
    internal abstract double At(double rate, in Demand demand);

    /// <summary>The least rate that reaches a utility above that of nothing, and at most that of the offer.</summary>
    internal abstract double RateFor(double utility, in Demand demand);

    /// <summary>The rate for each unit of utility if that is constant, or else zero.</summary>
    internal virtual double Slope(in Demand demand) => 0;

    /// <summary>Why this does not suit the demand, as the end of a sentence; or null.</summary>
    internal virtual string? FaultFor(in Demand demand) => null;

    private protected static string Spell(double number) => number.ToString(CultureInfo.InvariantCulture);
}
