using Weir.Routing;

namespace Weir.Flow;

/// <summary>One thread's scratch memory, used for one source after another.</summary>
internal sealed class Workspace(Graph graph, Pipes pipes)
{
    private double[] _pathValues = [];
    private int[] _pathMarks = [];

    public ShortestTrees Trees { get; } = new(graph);

    public PathIndex Index { get; } = new(graph);

    /// <summary>One number per pipe, all zero between uses.</summary>
    public int[] PipeMarks { get; } = new int[pipes.Count];

    /// <summary>Room for a number per path, holding leftovers.</summary>
    public double[] PathValues(int paths) =>
        _pathValues.Length >= paths ? _pathValues : _pathValues = new double[2 * paths];

    /// <summary>Room for a mark per path, all zero.</summary>
    public int[] PathMarks(int paths)
    {
        if (_pathMarks.Length < paths)
        {
            _pathMarks = new int[2 * paths];
        }

        Array.Clear(_pathMarks, 0, paths);
        return _pathMarks;
    }
}
