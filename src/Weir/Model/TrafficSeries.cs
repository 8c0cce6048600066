namespace Weir;

/// <summary>The traffic between pairs of nodes at many times. The order of the times does not matter.</summary>
internal sealed class TrafficSeries
{
    /// <summary>The most pairs × times: 1.6 GB.</summary>
    internal const long MostSamples = 200_000_000;

    private readonly Dictionary<(int Source, int Target), double[]> _samples = [];

    /// <param name="matrices">
    /// The demands at each time. A pair that is left out had no traffic then, one that is repeated had the sum, and a
    /// rate of NaN says that it was not measured. A pair that never was is left out.
    /// </param>
    /// <exception cref="ArgumentException">A rate is out of range, or there are too many samples.</exception>
    public TrafficSeries(IReadOnlyList<IReadOnlyList<Demand>> matrices)
    {
        ArgumentNullException.ThrowIfNull(matrices);
        Times = matrices.Count;
        for (int time = 0; time < Times; time++)
        {
            foreach (Demand demand in matrices[time])
            {
                if ((SamplesOf(demand)[time] += demand.Rate) > Limits.Largest || demand.Rate < 0)
                {
                    throw new ArgumentException("A series needs rates from 0 to 1e18.");
                }
            }
        }

        foreach ((int, int) pair in _samples.Keys.Where(pair => Measured(pair).Length == 0).ToArray())
        {
            _samples.Remove(pair);
        }
    }

    /// <summary>How many times it has.</summary>
    public int Times { get; }

    /// <summary>Each pair's rate at each time, or NaN where it was not measured.</summary>
    internal IReadOnlyDictionary<(int Source, int Target), double[]> Samples => _samples;

    /// <summary>
    /// A demand for each pair, ordered by source and target. It offers the pair's highest rate, weighs its mean rate,
    /// and has the <see cref="Utility.Coverage"/> of its samples as its utility.
    /// </summary>
    public IReadOnlyList<Demand> Learn() => Learn(
    [
        .. _samples.Keys.Order().Select(
            pair => new Demand(pair.Source, pair.Target, Measured(pair).Max())),
    ]);

    /// <summary>
    /// These demands, with the coverage of their pair's samples as the utility of each that has none of its own.
    /// Unless any demand has a weight, those also weigh their mean rate.
    /// </summary>
    public IReadOnlyList<Demand> Learn(IReadOnlyList<Demand> demands)
    {
        ArgumentNullException.ThrowIfNull(demands);
        bool weighted = demands.Any(demand => demand.Weight != 1);
        return demands.Select(demand => demand.Utility is null
            && Measured((demand.Source, demand.Target)) is [_, ..] rates
            ? demand with { Utility = Utility.Coverage(rates), Weight = weighted ? demand.Weight : rates.Average() }
            : demand).ToArray();
    }

    private double[] Measured((int Source, int Target) pair) =>
        Array.FindAll(_samples.GetValueOrDefault(pair, []), double.IsFinite);

    private double[] SamplesOf(Demand demand) =>
        _samples.GetValueOrDefault((demand.Source, demand.Target))
        ?? (_samples[(demand.Source, demand.Target)] = (_samples.Count + 1L) * Times <= MostSamples
            ? new double[Times]
            : throw new ArgumentException($"A series may have up to {MostSamples:N0} pairs × times."));
}
