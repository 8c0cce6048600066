namespace Weir.Utilities;

/// <summary>A utility in proportion to the rate.</summary>
internal sealed class LinearUtility(LinearUtility.Per per) : Utility
{
    /// <summary>What the rate is divided by.</summary>
    public enum Per
    {
        Offer,
        Megabit,
        Weight,
    }

    public override string ToString() => per switch { Per.Offer => "share", Per.Megabit => "rate", _ => "weighted" };

    internal override double At(double rate, in Demand demand) =>
        Slope(demand) is double unit and > 0 ? rate / unit : 1;

    internal override double RateFor(double utility, in Demand demand) => utility * Slope(demand);

    internal override double Slope(in Demand demand) =>
        per switch { Per.Offer => demand.Rate, Per.Megabit => 1, _ => demand.Weight };

    internal override string? FaultFor(in Demand demand) =>
        per == Per.Weight && demand.Weight < Limits.Smallest ? "needs a weight above zero" : null;
}
