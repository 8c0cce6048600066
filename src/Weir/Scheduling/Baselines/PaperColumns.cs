using Weir.Flow;

namespace Weir.Scheduling;

/// <summary>
/// CGA (the paper's Algorithms 2 and 3). Each round solves an integer program for every choice of the first transfer
/// that may send, skips the choices that its Lemma 6 rules out, and adds every allocation that improves the master.
/// </summary>
internal static class PaperColumns
{
    /// <param name="work">The problem.</param>
    /// <param name="first">A schedule that takes the place of phase I, or none.</param>
    /// <param name="toOptimum">Whether to go on past the gap.</param>
    /// <param name="tally">Takes the results.</param>
    /// <param name="deadline">When to stop.</param>
    public static void Run(Workload work, Timetable? first, bool toOptimum, Tally tally, Deadline deadline)
    {
        using var program = new VectorProgram(work, deadline);
        first?.Phases.ForEach(phase => program.Add(phase.Lanes, phase.Start, phase.End));
        while (program.Solve())
        {
            tally.Offer(program.IsFeasible ? Timetable.Lay(work, program.Stints) : null);
            if ((!toOptimum && tally.IsSettled) || !Improve(work, program, tally, deadline))
            {
                return;
            }
        }
    }

    private static bool Improve(Workload work, VectorProgram program, Tally tally, Deadline deadline)
    {
        double[] worths = program.Worths(), mosts = new double[program.Starts.Length];
        (bool added, double goodUntil, Lane[] lanes, double most) = (false, 0, [], 0);
        for (int interval = 0; interval < mosts.Length && !deadline.Passed; interval++)
        {
            double start = program.Starts[interval];
            if (start >= goodUntil || program.OpensWithRelease(interval))
            {
                (lanes, most) = AllocationProgram.Best(
                    work, program.Present(interval), worths, bySource: false, 0, deadline);
                goodUntil = lanes.Select(lane => work.Due[lane.Transfer]).DefaultIfEmpty(double.PositiveInfinity).Min();
            }

            mosts[interval] = most;
            added |= lanes.Sum(lane => lane.Rate * worths[lane.Transfer]) > program.Charge(interval) * (1 + 1e-9)
                && program.Add(lanes, start);
        }

        if (!added && !deadline.Passed)
        {
            VectorSearch.Prove(work, program, worths, mosts, tally);
        }

        return added;
    }
}
