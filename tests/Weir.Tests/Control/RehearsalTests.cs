using Weir.Control;

namespace Weir.Tests.Control;

/// <summary>A rehearsal that stopped short of a move would leave the first real one slow.</summary>
public sealed class RehearsalTests
{
    [Fact]
    public void The_controller_moves_one_of_the_two_flows() =>
        Assert.Single(Assert.Single(Rehearsal.Decide()).Overrides);

    [Fact]
    public void The_middle_router_gets_its_route_and_then_the_first() => Assert.Equal(
        ["203.0.113.50", "203.0.113.33"],
        Rehearsal.Follow().Where(command => command.StartsWith("route replace", StringComparison.Ordinal))
            .Select(command => command.Split(' ')[4]));
}
