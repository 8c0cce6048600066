using Weir.Formats;

namespace Weir.Tests.Planning;

/// <summary>Public networks, against optima that HiGHS 1.12 found over all paths.</summary>
public sealed class ReferenceTests
{
    private static readonly Dictionary<string, (double Ecmp, double Peak, double Share)> Known = new()
    {
        ["abilene"] = (0.0909115, 0.0607827, 1),
        ["Geant2012"] = (2.101663, 0.8999944, 0.691051),
        ["synth50"] = (0.937274, 0.68712, 0.720934),
        ["rf3967"] = (1.874156, 0.8999835, 0.687036),
        ["rf1755"] = (1.767972, 0.8999789, 0.692003),
        ["rf1221"] = (1.59287, 0.8999569, 0.693803),
        ["UsCarrier"] = (1.806925, 0.898599, 0.705239),
        ["Cogentco"] = (1.634935, 0.898492, 0.702854),
        ["rf6461"] = (3.483585, 0.8999737, 0.705860),
        ["rf3257"] = (2.65962, 0.8999475, 0.805443),
        ["rf1239"] = (2.052733, 0.8999117, 0.820973),
    };

    public static TheoryData<string> Names => [.. Known.Keys];

    /// <summary>The exact program for the largest takes minutes, so it runs only when asked for.</summary>
    public static IEnumerable<TheoryDataRow<string>> QuickNames =>
        Known.Keys.Select(name => new TheoryDataRow<string>(name) { Explicit = name == "rf1239" });

    public static MatrixTheoryData<string, double> NamesAndGaps => new(Known.Keys, [1e-3, 1e-6]);

    [Theory]
    [MemberData(nameof(Names))]
    public void Ecmp_has_the_known_peak(string name)
    {
        var (network, demands) = PublicData.Load(name);

        Checked.Near(Known[name].Ecmp, Simulator.Run(network, demands).Peak, 3e-6);
    }

    [Theory]
    [MemberData(nameof(NamesAndGaps))]
    public void Balance_reaches_the_known_peak(string name, double gap)
    {
        var (network, demands) = PublicData.Load(name);

        AssertMeets(Known[name].Peak, Checked.Plan(network, demands, new() { Gap = gap }));
    }

    [Theory]
    [MemberData(nameof(NamesAndGaps))]
    public void Throughput_reaches_the_known_share(string name, double gap)
    {
        var (network, demands) = PublicData.Load(name, scale: 3);

        var plan = Checked.Plan(network, demands, new() { Objective = Objective.Throughput, Gap = gap });

        AssertMeets(Known[name].Share * demands.Sum(demand => demand.Rate), plan);
    }

    [Theory]
    [MemberData(nameof(QuickNames))]
    public void Balance_is_within_two_percent_of_the_least_length_at_its_peak(string name)
    {
        var (network, demands) = PublicData.Load(name);

        var plan = Checked.Plan(network, demands);

        double length = plan.Links.Zip(network.Links, (planned, link) => planned.Load * link.Metric).Sum();
        double excess = (length / FlowProgram.LeastLength(network, plan)) - 1;
        TestContext.Current.TestOutputHelper!.WriteLine($"{excess:P2} longer");
        Assert.InRange(excess, -1e-7, 0.02);
    }

    [Theory]
    [InlineData("Kdl", 20_000, Objective.Balance, 0.033383, 0.033391)]
    [InlineData("Kdl", 1_200_000, Objective.Throughput, 832_466, 832_565)]
    [InlineData("ASN2k", 1_000_000, Objective.Balance, 0.401517, 0.401554)]
    [InlineData("ASN2k", 5_000_000, Objective.Throughput, 4_311_998, 4_324_023)]
    public void A_large_network_meets_its_bracket(string name, double total, Objective goal, double low, double high)
    {
        var network = NetworkFile.Read(PublicData.File($"nodelink/{name}.json"));

        var plan = Checked.Plan(network, Gravity.Demands(network, total), new() { Objective = goal });

        Assert.Equal(PlanStatus.Optimal, plan.Status);
        Assert.InRange(Math.Min(plan.Value, plan.Bound), low * 0.999, high);
        Assert.InRange(Math.Max(plan.Value, plan.Bound), low, high / 0.999);
    }

    private static void AssertMeets(double optimum, Plan plan)
    {
        Assert.Equal(PlanStatus.Optimal, plan.Status);
        Checked.Brackets(plan, optimum, 1e-6);
        Assert.InRange(plan.Table.Paths.Count, 1, (1.05 * plan.Demands.Count) + plan.Links.Count);
    }
}
