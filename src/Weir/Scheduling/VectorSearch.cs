using Weir.Flow;

namespace Weir.Scheduling;

/// <summary>
/// Column generation over allocations. New ones come from <see cref="QuickPricing"/> while it finds any, and only then
/// from branch and bound, which also proves a bound that knows about whole units.
/// </summary>
internal sealed class VectorSearch(Workload work, Tally tally, ulong seed, Deadline deadline) : IDisposable
{
    private readonly QuickPricing _quick = new(work, seed, deadline);
    private readonly List<(Lane[] Lanes, double Start, double End)> _kept = [];

    private VectorProgram Program { get; } = new(work, deadline);

    /// <summary>Proves a bound from the most that an allocation can be worth in each interval.</summary>
    public static void Prove(Workload work, VectorProgram program, double[] worths, double[] mosts, Tally tally)
    {
        double bound = TimeProof.TimeToEarn(work, program.Starts, mosts, worths, margin: 1e-7);
        if (double.IsInfinity(bound) && !tally.IsInfeasible)
        {
            var full = new SortedSet<int>();
            foreach (Stint stint in program.Stints)
            {
                double[] spare = [.. work.Room];
                Lane[] blamed = Array.FindAll(stint.Lanes, lane => worths[lane.Transfer] > 0);
                Array.ForEach(blamed, lane => work.Add(lane.Links, -lane.Rate, spare));
                full.UnionWith(blamed.SelectMany(lane => lane.Links).Select(link => work.PipeOf[link])
                    .Where(pipe => work.Units.RoundDown(spare[pipe]) < 1e-9 * work.Room[pipe]));
            }

            tally.Blamed = ([.. work.All.Where(transfer => worths[transfer] > 0)], [.. full]);
        }

        tally.OfferSearched(bound);
    }

    /// <summary>Notes a phase of some schedule, to start from.</summary>
    public void Keep(Lane[] lanes, double start, double end) => _kept.Add((lanes, start, end));

    public void Run()
    {
        foreach ((Lane[] lanes, double start, double end) in _kept)
        {
            Array.ForEach(lanes, lane => _quick.Learn(lane.Transfer, lane.Links));
            Program.Add(lanes, start, end);
        }

        while (Program.Solve())
        {
            if (Program.IsFeasible && Program.End < tally.End)
            {
                tally.Offer(Timetable.Lay(work, Program.Stints));
            }

            if (tally.IsSettled || !Improve() || tally.IsSettled)
            {
                break;
            }
        }

        if (Program.IsFeasible && !tally.IsProbe && !work.IsMany && !deadline.Passed)
        {
            Program.Thin(tally.Affordable);
            tally.Offer(Timetable.Lay(work, Program.Stints));
        }
    }

    public void Dispose() => Program.Dispose();

    /// <summary>False if there is no better allocation.</summary>
    private bool Improve()
    {
        double[] worths = Program.Worths();

        // Until the next release, later intervals only have fewer transfers, so they can win only by a lower charge.
        int[] priced = [.. Enumerable.Range(0, Program.Starts.Length).Where(interval => interval == 0
            || Program.OpensWithRelease(interval)
            || Program.Charge(interval) < Program.Charge(interval - 1) * (1 - 1e-10))];
        double[] mosts = new double[Program.Starts.Length];
        Array.Fill(mosts, double.PositiveInfinity);
        bool Try(int interval, (Lane[] Lanes, double Most) found)
        {
            int later = interval;
            do
            {
                mosts[later] = Math.Min(mosts[later], found.Most);
            }
            while (++later < mosts.Length && !Program.OpensWithRelease(later));

            return found.Lanes.Sum(lane => lane.Rate * worths[lane.Transfer]) > Program.Charge(interval) * (1 + 1e-9)
                && Program.Add(found.Lanes, Program.Starts[interval]);
        }

        bool IsOpen(int interval) => mosts[interval] > Program.Charge(interval) * (1 + 1e-8) && !deadline.Passed;
        int added = 0;
        for (int round = 0; round < 3 && added == 0; round++)
        {
            added = priced.Where(IsOpen)
                .Count(interval => Try(interval, _quick.Find(Program.Present(interval), worths)));
        }

        if (added == 0)
        {
            added = priced.Where(IsOpen).Count(interval => Try(interval, AllocationProgram.Best(
                work, Array.FindAll(Program.Present(interval), own => worths[own] > 0), worths, bySource: true,
                Program.IsFeasible ? tally.Gap / 4 : 0, deadline)));
        }

        Prove(work, Program, worths, mosts, tally);
        return added > 0;
    }
}
