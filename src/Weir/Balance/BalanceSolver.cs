using Weir.Flow;
using Weir.Lp;

namespace Weir.Balance;

/// <summary>
/// Carries everything at the least peak utilisation, by the shortest routing that has that peak. The first stage
/// lowers the peak while the weight on metrics fades. The second holds the peak and minimises Σ load × metric. They
/// are apart because the prices that move a peak are too stiff for traffic to trade places over a small saving.
/// </summary>
internal sealed class BalanceSolver
{
    private readonly Flows _flows;
    private readonly Search _search;
    private readonly FlowEngine _engine;
    private readonly Incumbent _best;

    public BalanceSolver(Flows flows, Search search)
    {
        (_flows, _search) = (flows, search);
        _engine = new FlowEngine(flows, search.Seed);
        _best = new Incumbent(flows, _engine, search);
    }

    /// <summary>Improves a routing that carries everything, and returns the best proof found.</summary>
    /// <param name="startPrices">Prices from an earlier plan, if any.</param>
    public Proof Solve(double[]? startPrices)
    {
        _best.Recount();
        if (_flows.DemandCount == 0)
        {
            return _best.Proof;
        }

        _best.LengthBound.Add(_flows, new double[_flows.Pipes.Count], 1);
        double gap = 1;
        if (startPrices is not null)
        {
            _best.Prove(startPrices);
            _engine.SetPrices(_best.Proof.Prices);
            gap = Math.Max(_search.Gap, Proof.Gap(_best.Peak, _best.Proof.Bound));
        }

        LowerPeak(new LengthShare(gap, hold: 1));
        if (_best.BestPeak <= _best.Ceiling && !IsDone())
        {
            Shorten();
        }

        _best.Settle();
        return _best.Proof;
    }

    private bool IsDone() => _best.Peak <= _best.Ceiling && _best.Detour <= Incumbent.LengthTolerance;

    private void LowerPeak(LengthShare lengthShare)
    {
        var terms = new PeakTerms(_flows.Pipes, _engine.Market);
        terms.Rescale(_best.Peak, _engine.Market.Anchor);
        _engine.AdoptPrices();
        double peak = _best.Peak, error = 1;
        bool polished = false;
        for (int sweep = 0; ; sweep++)
        {
            bool stop = _search.Deadline.Passed || _engine.Effort.Exhausted;
            if (stop || sweep % 4 == 0 || error < 2 * _search.Gap)
            {
                if (AuditPeak() || stop)
                {
                    return;
                }

                peak = _best.Peak;
            }

            if (!polished && (polished = PathLp.IsDue(_flows, _engine.Effort))
                && Polish(PathGoal.Peak, peak, peak, AuditPeak))
            {
                return;
            }

            lengthShare.Update(error, _best.Gap);
            _engine.Effort.Note(_best.Gap);
            terms.MetricWeight = lengthShare.Value * peak / _best.Length;
            terms.Rescale(peak, _engine.Prices);
            _engine.Sweep(terms, _search.Deadline);
            peak = _flows.Pipes.Peak(_engine.Market.Traffic);
            double mismatch = terms.Waste(peak, _engine.Prices) / peak, excess = _engine.Excess / peak;
            terms.Stiffness.Adapt(mismatch, excess, _engine.Effort);
            error = mismatch + excess;
        }
    }

    /// <summary>Counts the traffic exactly and works out a bound. True if the peak is low enough.</summary>
    private bool AuditPeak()
    {
        _best.Recount();
        _best.Prove(_engine.Prices);
        if (_engine.Effort.Level > 0)
        {
            _best.Prove(_flows.Pipes.WithFloor(_engine.Prices, _best.Gap / 4));
        }

        // The second stage needs some of the gap to work in.
        if (IsDone() || _best.Gap <= 0.7 * _search.Gap)
        {
            return true;
        }

        _best.KeepIfBetter();
        return false;
    }

    private bool AuditLength()
    {
        _best.Recount();
        _best.LengthBound.Add(_flows, _engine.Prices, 1);
        _best.KeepIfBetter();
        return IsDone();
    }

    private bool Polish(PathGoal goal, double level, double value, Func<bool> audit)
    {
        using var program = new PathLp(_flows, goal, level, value, _search.Deadline);
        foreach (double[] prices in program.Rounds())
        {
            _engine.SetPrices(prices);
            if (audit())
            {
                return true;
            }
        }

        return false;
    }

    private void Shorten()
    {
        _best.Recount();
        _best.KeepIfBetter();
        double level = _best.BestPeak + ((_best.Ceiling - _best.BestPeak) / 4);
        var terms = new CapacityTerms(_flows.Pipes, _engine.Market, level)
        {
            Stiffness = new Stiffness(start: 1, softest: 0.3),
            MetricWeight = 1,
            Turnover = _best.Length / 10,
            TypicalPrice = _best.Length / _flows.Offered,
        };

        // The first stage's prices mark the right pipes. They are scaled to metrics, and erring low is the cheaper.
        _engine.Restart(Math.Min(_best.Length / _best.Peak / 3, terms.TypicalPrice / Highest(_engine.Prices)));
        bool polished = false;
        while (!_search.Deadline.Passed && !_engine.Effort.Exhausted && !IsDone())
        {
            if (!polished && (polished = PathLp.IsDue(_flows, _engine.Effort)))
            {
                // The program starts from the kept routing, whose paths are known to fit.
                _best.Settle();
                if (Polish(PathGoal.Length, level, _best.Length, AuditLength))
                {
                    return;
                }
            }

            terms.Rescale(_engine.Prices);
            _engine.Sweep(terms, _search.Deadline);
            _best.Recount();
            SteerShortening(terms);
        }
    }

    private void SteerShortening(CapacityTerms terms)
    {
        const double Tolerance = Incumbent.LengthTolerance;
        if (_best.Detour > Tolerance && _engine.Excess < 2 * Tolerance * _best.Length)
        {
            _best.LengthBound.Add(_flows, _engine.Prices, 1);
        }

        // An overloaded routing is judged by the bound at the ceiling, which is where it has to end.
        double detour = Math.Max(0, (_best.Length / _best.LengthBound.At(_best.Ceiling)) - 1 - Tolerance);
        if (detour == 0 && _engine.Excess < Tolerance * _best.Length && _best.Peak > _best.Ceiling)
        {
            terms.Stiffness.Raise(3);
        }
        else
        {
            double mismatch = terms.Overload(_engine.Prices) + terms.Waste(_engine.Prices);
            terms.Stiffness.Adapt(mismatch, _engine.Excess, _engine.Effort);
        }

        _engine.Effort.Note(detour + Math.Max(0, (_best.Peak / _best.Ceiling) - 1));
    }

    private static double Highest(double[] prices)
    {
        double highest = 0;
        foreach (double price in prices)
        {
            highest = Math.Max(highest, price);
        }

        return highest;
    }
}
