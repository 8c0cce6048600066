namespace Weir.Utilities;

/// <summary>The classes of application in Shenker's and in Chou and Lin's papers, as curves from 0 to 1.</summary>
internal sealed class ShapedUtility : Utility
{
    private const double Knee = 0.9;
    private const double Steepness = 50;
    private static readonly double Foot = Logistic(0), Span = Logistic(1) - Foot;

    private readonly Shape _shape;
    private readonly double? _full;

    public ShapedUtility(Shape shape, double? full)
    {
        if (full is not (null or (>= Limits.Smallest and <= Limits.Largest)))
        {
            throw new ArgumentException("The utility needs a rate above zero.");
        }

        (_shape, _full) = (shape, full);
    }

    public enum Shape
    {
        Elastic,
        RealTime,
        Step,
    }

    public override string ToString() =>
        _shape.ToString().ToLowerInvariant() + (_full is double full ? $"({Spell(full)})" : "");

    internal override double At(double rate, in Demand demand)
    {
        double full = _full ?? demand.Rate;
        return rate >= full ? 1 : _shape switch
        {
            Shape.Elastic => LogOfOnePlus(9 * rate / full) / Math.Log(10),
            Shape.RealTime => Logistic(rate / full) * (1 - Foot) * -ExpLessOne(-Steepness * rate / full) / Span,
            _ => 0,
        };
    }

    internal override double RateFor(double utility, in Demand demand) =>
        (_full ?? demand.Rate) * (utility >= 1 ? 1 : _shape switch
        {
            Shape.Elastic => ExpLessOne(utility * Math.Log(10)) / 9,
            Shape.RealTime =>
                (LogOfOnePlus(utility * Span / Foot) - LogOfOnePlus(-utility * Span / (1 - Foot))) / Steepness,
            _ => 1,
        });

    private static double Logistic(double share) => 1 / (1 + Math.Exp(Steepness * (Knee - share)));

    // These two keep their digits for a tiny share, which the framework's own LogP1 and ExpM1 do not.
    private static double LogOfOnePlus(double number) =>
        Math.Abs(number) < 0.5 ? 2 * Math.Atanh(number / (2 + number)) : Math.Log(1 + number);

    private static double ExpLessOne(double power) => 2 * Math.Sinh(power / 2) * Math.Exp(power / 2);
}
