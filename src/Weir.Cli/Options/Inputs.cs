using Weir.Formats;

namespace Weir.Cli;

/// <summary>A network and its demands, as the command line asked for them.</summary>
/// <param name="Network">The network.</param>
/// <param name="Demands">The demands, already scaled.</param>
/// <param name="Notes">What the readers assumed or left out.</param>
internal sealed record Inputs(Network Network, Demand[] Demands, IReadOnlyList<string> Notes)
{
    /// <summary>False if demands were optional and nothing gave any.</summary>
    public bool HasDemands { get; init; } = true;

    /// <summary>The note that the links were read one direction to a row, if they were.</summary>
    public string? InterfaceListNote =>
        Notes.FirstOrDefault(note => note.EndsWith(LinkTable.InterfaceListNote, StringComparison.Ordinal));
}
