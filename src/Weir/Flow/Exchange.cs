namespace Weir.Flow;

/// <summary>
/// Coordinate descent over a sweep's shifts: each in turn moves traffic to its cheaper side until both cost the same
/// or the dearer is empty, and prices follow at once. The order is random, because neighbouring shifts are so alike
/// that a fixed order has them undo each other's work.
/// </summary>
internal sealed unsafe class Exchange(Market market, ulong seed)
{
    private const int NewtonSteps = 40;

    private Shift[] _shifts = [];
    private Dice _dice = new(seed);
    private int _awake;

    /// <summary>Takes over the shifts of a sweep.</summary>
    public void Load(ShiftList[] lists)
    {
        int count = 0;
        foreach (ShiftList list in lists)
        {
            count += list.Count;
        }

        if (_shifts.Length < count)
        {
            _shifts = new Shift[count + (count / 2)];
        }

        _awake = 0;
        foreach (ShiftList list in lists)
        {
            list.CopyTo(_shifts, _awake);
            _awake += list.Count;
        }
    }

    /// <summary>One pass over the shifts that are awake.</summary>
    /// <param name="margin">A shift sleeps once its empty side is dearer by this much.</param>
    /// <param name="grain">Traffic that moves prices by less than this is not split, but goes to one side.</param>
    public void Pass(double margin, double grain)
    {
        fixed (Shift* shifts = _shifts)
        fixed (double* pressure = market.Pressure, slope = market.Slope)
        {
            Shuffle(shifts);
            for (int i = _awake - 1; i >= 0; i--)
            {
                Shift* shift = shifts + i;
                int* drained = shift->Pipes, filled = drained + shift->Drained;
                double gain = shift->Saving + Cost(drained, shift->Drained, pressure)
                    - Cost(filled, shift->Filled, pressure);
                if (gain > 0 && *shift->From > 0)
                {
                    var move = new Move(drained, shift->Drained, filled, shift->Filled, shift->Saving);
                    Make(move, shift->From, shift->To, pressure, slope, grain);
                }
                else if (gain < 0 && *shift->To > 0)
                {
                    var move = new Move(filled, shift->Filled, drained, shift->Drained, -shift->Saving);
                    Make(move, shift->To, shift->From, pressure, slope, grain);
                }
                else if (Math.Abs(gain) > margin)
                {
                    *shift = shifts[--_awake];
                }
            }
        }

        market.Follow();
    }

    private void Shuffle(Shift* shifts)
    {
        Dice dice = _dice;
        for (int i = 1, count = _awake; i < count; i++)
        {
            int other = dice.Below(i + 1);
            (shifts[i], shifts[other]) = (shifts[other], shifts[i]);
        }

        _dice = dice;
    }

    private static double Cost(int* pipes, int count, double* pressure)
    {
        double cost = 0;
        for (int i = 0; i < count; i++)
        {
            cost += double.MaxNative(pressure[pipes[i]], 0);
        }

        return cost;
    }

    /// <summary>The sum of the slopes of the pipes that would have a price with this much more traffic.</summary>
    private static double Rise(int* pipes, int count, double* pressure, double* slope, double amount)
    {
        double sum = 0;
        for (int i = 0; i < count; i++)
        {
            sum += pressure[pipes[i]] + (amount * slope[pipes[i]]) > 0 ? slope[pipes[i]] : 0;
        }

        return sum;
    }

    /// <summary>
    /// Makes the best move in one direction. Traffic too small to matter to the prices goes whole to the side that
    /// would have got more of it: otherwise countless tiny demands end up split, and each costs time in every sweep.
    /// </summary>
    private static void Make(in Move move, double* from, double* to, double* pressure, double* slope, double grain)
    {
        double amount = BestAmount(move, *from, pressure, slope);
        if (amount < *from && grain > (*from + *to) * (Rise(move.Drained, move.DrainedCount, pressure, slope, 0)
            + Rise(move.Filled, move.FilledCount, pressure, slope, *from)))
        {
            amount = *to + amount > *from - amount ? *from : -*to;
        }

        *from -= amount;
        *to += amount;
        for (int i = 0; i < move.DrainedCount; i++)
        {
            pressure[move.Drained[i]] -= amount * slope[move.Drained[i]];
        }

        for (int i = 0; i < move.FilledCount; i++)
        {
            pressure[move.Filled[i]] += amount * slope[move.Filled[i]];
        }
    }

    /// <summary>
    /// The gain falls with the amount moved, in straight pieces that bend where a price starts or stops. Each step
    /// solves for the zero of the piece in hand directly, which stays exact however far the slopes differ.
    /// </summary>
    private static double BestAmount(in Move move, double available, double* pressure, double* slope)
    {
        double low = 0, high = available, amount = available;
        for (int step = 0; step < NewtonSteps; step++)
        {
            double gain = move.Saving, fall = 0;
            for (int i = 0; i < move.DrainedCount; i++)
            {
                double own = pressure[move.Drained[i]], rise = slope[move.Drained[i]];
                if (own > amount * rise)
                {
                    (gain, fall) = (gain + own, fall + rise);
                }
            }

            for (int i = 0; i < move.FilledCount; i++)
            {
                double own = pressure[move.Filled[i]], rise = slope[move.Filled[i]];
                if (own > -amount * rise)
                {
                    (gain, fall) = (gain - own, fall + rise);
                }
            }

            (low, high) = gain >= fall * amount ? (amount, high) : (low, amount);
            double zero = gain / fall;
            if (low == high || zero == amount)
            {
                return amount;
            }

            amount = zero > low && zero < high ? zero : step == 0 ? 0 : (low + high) / 2;
        }

        return low;
    }

    private readonly struct Move(int* drained, int drainedCount, int* filled, int filledCount, double saving)
    {
        public readonly int* Drained = drained;
        public readonly int* Filled = filled;
        public readonly int DrainedCount = drainedCount;
        public readonly int FilledCount = filledCount;
        public readonly double Saving = saving;
    }
}
