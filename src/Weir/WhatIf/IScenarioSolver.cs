namespace Weir.WhatIf;

/// <summary>The traffic on each link after a failure, and what is not carried. See <see cref="Outcome"/>.</summary>
internal sealed record Loading(double[] Traffic, double Lost, double Unserved = 0, double Value = 0, double Bound = 0);

/// <summary>Routes one traffic matrix under one failure after another. It is for one thread.</summary>
internal interface IScenarioSolver
{
    /// <summary>The result does not depend on what was solved before, unless it is cancelled.</summary>
    Loading Solve(int[] down, CancellationToken cancellation);
}
