namespace Weir.Tests.Scheduling;

/// <summary>Figure 1 of Ahani, Wiatr and Yuan: three one-way links, and three transfers that each take two.</summary>
internal static class Triangle
{
    public static Network Network { get; } =
        new([new("1"), new("2"), new("3")], [new Link(0, 1, 1), new Link(1, 2, 1), new Link(2, 0, 1)]);

    public static Transfer[] Transfers(double first = 1, double second = 2, double third = 3) =>
    [
        new(0, 2, 0.5) { Name = "A", Deadline = first },
        new(1, 0, 1.5) { Name = "B", Deadline = second },
        new(2, 1, 1) { Name = "C", Deadline = third },
    ];

    public static Schedule Solve(ScheduleOptions options) => Checked.Schedule(Network, Transfers(), options);
}
