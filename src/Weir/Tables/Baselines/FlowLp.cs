using Weir.Flow;
using Weir.Lp;
using Weir.Rounding;
using Weir.SinglePath;
using Weir.Throughput;

namespace Weir.Tables;

/// <summary>The paper's Flow-LP over listed paths. A path's variable is the part of its grain that it carries.</summary>
internal sealed class FlowLp(FewPaths problem, int[][][] paths)
{
    private const double EngineGap = 2e-4;

    private readonly Pipes _pipes = problem.Flows.Pipes;
    private readonly double[] _rates = [.. problem.Demands.Select((_, position) => problem.Ceiling(position))];

    public long Columns => paths.Sum(own => (long)own.Length);

    /// <summary>An optimal vertex and its prices, by HiGHS. If that is stopped, nothing is carried.</summary>
    /// <param name="mostPart">The limit on each variable.</param>
    /// <param name="algorithm">HiGHS's method.</param>
    public (Portion[] Portions, Proof Prices) Solve(double mostPart, LpAlgorithm algorithm) => Solve(
        [.. paths.SelectMany((own, position) => own.Select(links => new Portion(position, links, 0)))],
        [],
        mostPart,
        algorithm);

    /// <summary>
    /// The same within a small gap, for a program that would take HiGHS hours. The engine solves it, and HiGHS then
    /// finds a vertex for the demands that are left fractional, since rounding loses less there.
    /// </summary>
    public (Portion[] Portions, Proof Prices) SolveLarge()
    {
        using Flows flows = TolledFlows.At(problem.Flows, problem.Tables!, problem.Demands, _rates, EngineGap);
        flows.FindPathsWith(() => new GivenPaths(paths, flows.Tolls));
        Search search = problem.Search.Part(0.7).Aside(EngineGap);
        Proof proof = flows.Tolls!.Apart(new ThroughputSolver(flows, search).Solve(warm: false, null));
        ILookup<bool, Portion[]> whole = Portion.AllOf(flows, paths.Length).Where(own => own is [{ Rate: > 0 }, ..])
            .ToLookup(own => own[0].Rate >= _rates[own[0].Position] * (1 - 1e-9));
        Portion[] open = [.. whole[false].SelectMany(own => own)], kept = [.. whole[true].Select(own => own[0])];
        Portion[] vertex = Solve(open, kept, 1, LpAlgorithm.InteriorPoint).Portions;
        return ([.. kept, .. vertex.Length > 0 ? vertex : open], proof);
    }

    private IEnumerable<int> TablesOf(Portion portion) => portion.Links.Select(link => problem.Flows.Graph.Head[link])
        .Append(problem.Demands[portion.Position].Source).Where(problem.Tables!.Limits);

    private (Portion[] Portions, Proof Prices) Solve(
        Portion[] open, Portion[] kept, double mostPart, LpAlgorithm algorithm)
    {
        // The rows are the pipes, the tables, and the demands that have a choice.
        double[] room = [.. _pipes.Capacity.Select((_, pipe) => _pipes.Room(pipe, 1))];
        double[] entries = [.. problem.Tables!.Size.Select(size => (double)size)];
        foreach (Portion portion in kept)
        {
            Array.ForEach(portion.Links, link => room[_pipes.Of[link]] -= portion.Rate);
            TablesOf(portion).ToList().ForEach(node => entries[node]--);
        }

        var program = new LinearProgram();
        foreach (double limit in room.Select((own, pipe) => own / _pipes.Capacity[pipe]).Concat(entries))
        {
            program.AddRow(double.NegativeInfinity, Math.Max(0, limit));
        }

        double[] grains = Array.ConvertAll(open, own => PathWorth.GrainOf(problem, own.Position, own.Links));
        double[] worths = [.. open.Zip(grains, (own, grain) => grain * problem.Demands[own.Position].Weight)];
        double unit = Math.Max(1e-300, worths.DefaultIfEmpty().Average());
        for (int column = 0, row = 0; column < open.Length; column++)
        {
            Portion own = open[column];
            row = column > 0 && open[column - 1].Position == own.Position
                ? row
                : program.AddRow(double.NegativeInfinity, 1);
            program.AddColumn(-worths[column] / unit, 0, mostPart);
            program.AddEntry(row, grains[column] / _rates[own.Position]);
            foreach (int pipe in own.Links.Select(link => _pipes.Of[link]))
            {
                program.AddEntry(pipe, grains[column] / _pipes.Capacity[pipe]);
            }

            TablesOf(own).ToList().ForEach(node => program.AddEntry(_pipes.Count + node, 1));
        }

        using var highs = new Highs(program, problem.Search.Deadline);
        LpSolution? solution = open.Length > 0 ? highs.Solve(algorithm) : null;
        double PriceOf(int row) => Math.Max(0, -solution?.Duals[row] ?? 0) * unit;
        var prices = new Proof(0, [.. room.Select((_, pipe) => PriceOf(pipe) / _pipes.Capacity[pipe])])
        {
            EntryPrices = [.. entries.Select((_, node) => PriceOf(_pipes.Count + node))],
        };
        return (
            [.. open.Zip(solution?.Values ?? [], grains).Where(own => own.Second > 0)
                .Select(own => own.First with { Rate = own.Second * own.Third })],
            prices);
    }
}
