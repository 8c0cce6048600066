namespace Weir.Control;

/// <summary>One line of the controller's log.</summary>
/// <param name="Kind">steer, withdraw, blocked, pin, release or installed.</param>
/// <param name="Flow">The flow that it is about, if it is one.</param>
/// <param name="Text">What was decided, and why.</param>
internal sealed record Decision(string Kind, string? Flow, string Text)
{
    public DateTimeOffset Time { get; init; } = DateTimeOffset.UtcNow;

    /// <summary>False if it was only advice.</summary>
    public bool Applied { get; init; }

    /// <summary>For installed: from the decision until the controller heard that the last rule was in.</summary>
    public double? Milliseconds { get; init; }
}
