using Weir.Checking;

namespace Weir;

/// <summary>The checker's verdict on a plan.</summary>
public sealed class CheckResult
{
    internal CheckResult(Faults faults, double? value, double? bound) =>
        (Faults, FaultCount, Value, Bound) = (faults.First.AsReadOnly(), faults.Count, value, bound);

    /// <summary>Whether the plan is valid and everything that it claims is true.</summary>
    public bool Passed => FaultCount == 0;

    /// <summary>What is wrong, a sentence each. A kind of fault that repeats is listed only a few times.</summary>
    public IReadOnlyList<string> Faults { get; }

    /// <summary>How many faults there are, listed or not.</summary>
    public int FaultCount { get; }

    /// <summary>The value that the plan's paths give, or null if the plan is for other inputs.</summary>
    public double? Value { get; }

    /// <summary>The bound that the plan's prices prove, or null if the plan is for other inputs.</summary>
    public double? Bound { get; }

    /// <summary>
    /// How many of a fair plan's levels have a true bound, and all their demands within the gap of it.
    /// </summary>
    public int LevelsProved { get; internal init; }

    /// <summary>How many of a fair plan's demands might fairly have more, for all that its proof shows.</summary>
    public int DemandsUnproved { get; internal init; }

    /// <summary>Whether the plan's links or demands are not those of the inputs.</summary>
    internal bool InputsDiffer { get; init; }
}
