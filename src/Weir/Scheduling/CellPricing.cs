namespace Weir.Scheduling;

/// <summary>
/// What one solution of a <see cref="CellProgram"/> proves, and which paths and cuts would improve it.
/// </summary>
internal sealed class CellPricing
{
    private readonly Workload _work;
    private readonly CellProgram _program;
    private readonly double _hopCost;

    /// <summary>
    /// Each transfer's cheapest way, in a cell that it can use and in one that it can use only part of.
    /// </summary>
    private readonly (double Fare, Cell? Cell, int[] Links)[] _whole, _part;

    public CellPricing(Workload work, CellProgram program)
    {
        (_work, _program, _hopCost) = (work, program, program.HopCost);
        _whole = [.. work.All.Select(
            transfer => (program.WorthOf(transfer) * (1 - 1e-10), (Cell?)null, Array.Empty<int>()))];
        _part = [.. _whole];

        // No schedule that is worth proving anything about uses the cells after the last that this one does.
        int count = program.Goal == CellGoal.Shortfall
            ? program.Cells.Count
            : 1 + program.Cells.FindLastIndex(cell => program.SecondsUsed(cell) > 0 || cell.Start <= work.LastRelease);
        Cell[] cells = [.. program.Cells.Take(count)];
        double[][] prices = Array.ConvertAll(cells, program.PricesIn);
        double[] fares = [.. work.All.Select(_ => double.PositiveInfinity)];
        for (int cell = 0; cell < cells.Length; cell++)
        {
            Price(cells[cell], prices[cell], fares);
        }

        Proof = TimeProof.Of(work, Array.ConvertAll(cells, cell => cell.Start), prices, fares);
    }

    public TimeProof Proof { get; }

    /// <summary>The most that new paths could take off the objective.</summary>
    public double GainOfPaths => _work.All.Sum(
        own => _whole[own].Cell is null ? 0 : _work.Size[own] * (_program.WorthOf(own) - _whole[own].Fare));

    /// <summary>The most that cutting cells could take off it beyond that.</summary>
    public double GainOfCuts => _work.All.Sum(GainOfCut);

    /// <summary>False if there are no new ones.</summary>
    public bool AddPaths()
    {
        bool added = false;
        foreach (int transfer in _work.All)
        {
            added |= _whole[transfer].Cell is Cell cell && _program.Add(transfer, _whole[transfer].Links, cell);
        }

        return added;
    }

    /// <summary>
    /// Cuts the cells that transfers most want a part of, at the median of their releases and deadlines. False if none.
    /// </summary>
    public bool CutCells()
    {
        IGrouping<Cell, int>[] wanted =
            [.. _work.All.Where(own => GainOfCut(own) > 0).GroupBy(own => _part[own].Cell!)];
        double most = wanted.Select(group => group.Sum(GainOfCut)).DefaultIfEmpty().Max();
        foreach (IGrouping<Cell, int> group in wanted.Where(group => group.Sum(GainOfCut) >= most / 10))
        {
            (Cell cell, double end) = (group.Key, group.Key.End);
            double[] times = [.. group.SelectMany(own => (double[])[_work.Release[own], _work.Due[own]])
                .Where(time => time > cell.Start && time < end).Order()];
            _program.Split(cell, times[(times.Length - 1) / 2]);
            Cell[] halves = [cell, _program.Cells[_program.Cells.IndexOf(cell) + 1]];
            foreach (int transfer in group)
            {
                Array.ForEach(
                    Array.FindAll(halves, half => Covers(transfer, half)),
                    half => _program.Add(transfer, _part[transfer].Links, half));
            }
        }

        return wanted.Length > 0;
    }

    private bool Covers(int transfer, Cell cell) =>
        _work.Release[transfer] <= cell.Start && _work.Due[transfer] >= cell.End;

    private double GainOfCut(int transfer) =>
        _part[transfer].Cell is null
            ? 0
            : _work.Size[transfer] * Math.Max(0, (_whole[transfer].Fare * (1 - 1e-10)) - _part[transfer].Fare);

    private void Price(Cell cell, double[] prices, double[] fares)
    {
        var routes = new Routes(_work);
        int[] present = [.. _work.All.Where(own => _work.Release[own] < cell.End && _work.Due[own] > cell.Start)];
        routes.Visit(present, _work.PerLink(prices), own => fares[own] = Math.Min(fares[own], routes.DistanceOf(own)));
        routes.Visit(present, routes.CostsOf(Array.ConvertAll(prices, price => price + _hopCost)), transfer =>
        {
            (double Fare, Cell? Cell, int[] Links)[] best = Covers(transfer, cell) ? _whole : _part;
            if (routes.DistanceOf(transfer) < best[transfer].Fare)
            {
                best[transfer] = (routes.DistanceOf(transfer), cell, routes.PathOf(transfer));
            }
        });
    }
}
