namespace Weir;

/// <summary>An amount of data to move. Times are seconds from the start of the schedule.</summary>
/// <param name="Source">Position of the sending node.</param>
/// <param name="Target">Position of the receiving node.</param>
/// <param name="Size">In Mb, above zero.</param>
public sealed record Transfer(int Source, int Target, double Size)
{
    /// <summary>
    /// The operator's name, which no other may have. Unnamed ones are <c>d0</c>, <c>d1</c>… by position.
    /// </summary>
    public string? Name { get; init; }

    /// <summary>When it may begin.</summary>
    public double Release { get; init; }

    /// <summary>When it must have arrived, if it must.</summary>
    public double? Deadline { get; init; }

    /// <summary>Nodes that may take any part of it in place of <see cref="Target"/>.</summary>
    public IReadOnlyList<int> OtherTargets { get; init; } = [];

    internal int[] Targets => [.. OtherTargets.Prepend(Target).Distinct()];

    internal string NameAt(int position) => Name ?? $"d{position}";

    /// <exception cref="ArgumentException">A transfer has an unknown end, a bad number or another's name.</exception>
    internal static void Validate(IReadOnlyList<Transfer> transfers, Network network)
    {
        if (transfers.Count > Limits.Transfers)
        {
            throw new ArgumentException($"A schedule can have at most {Limits.Transfers:N0} transfers.");
        }

        var names = new HashSet<string>(StringComparer.Ordinal);
        for (int position = 0; position < transfers.Count; position++)
        {
            string name = transfers[position].NameAt(position);
            if ((names.Add(name) ? transfers[position].FaultIn(network) : "has the name of another") is string fault)
            {
                throw new ArgumentException($"Transfer {name} {fault}.");
            }
        }
    }

    private string? FaultIn(Network network) => this switch
    {
        _ when Targets.Append(Source).Any(node => (uint)node >= network.Nodes.Count) =>
            "ends at a node that is not in the network",
        _ when Targets.Contains(Source) => "has its source as a target",
        { Size: not (>= Limits.Smallest and <= Limits.Largest) } => "needs a size from 1e-12 to 1e18",
        _ when !Limits.IsAmount(Release) || !Limits.IsAmount(Deadline ?? 0) => "needs times from 0 to 1e18",
        _ when Deadline <= Release => "needs a deadline after its release",
        _ => null,
    };
}
