using System.Text.Json.Nodes;

namespace Weir.Tests.Steering;

public sealed class SteerCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public SteerCommandTests()
    {
        _folder.Write("links.csv", """
            source,target,capacity,src_address,dst_address
            A,C,10,10.0.1.1,10.0.1.2
            A,B,10,10.0.2.1,10.0.2.2
            B,C,10,10.0.3.1,10.0.3.2
            """);
        _folder.Write(
            "flows.csv", "name,source,target,rate,src_prefix,dst_prefix\n$(reboot),A,C,6,192.0.2.0/25,198.51.100.7\n");
        _folder.Write("rest.csv", "source,target,rate\nA,C,5\n");
    }

    [Fact]
    public void A_flow_moves_around_a_matrix_that_the_igp_routes()
    {
        const string Inputs = "links.csv flows.csv --background rest.csv";

        var json = JsonNode.Parse(Run($"steer {Inputs} -o plan.json --json").AssertSucceeded().Out)!;

        Assert.Equal((0.6, 1), ((double)json["value"]!, (int)json["overrideCount"]!));
        Run($"check {Inputs} plan.json").AssertSucceeded();
        Assert.Equal(1, Run($"check {Inputs} plan.json --budget 0").Exit);
    }

    [Theory]
    [InlineData("--budget -1", "--budget takes a whole number")]
    [InlineData("--budget 3 --method lfra", "Only the default method")]
    public void A_bad_option_is_refused(string option, string message) =>
        Run($"steer links.csv flows.csv {option}").AssertRefused(message);

    [Fact]
    public void Linux_sends_the_moved_flow_and_no_other_to_its_planned_next_hop()
    {
        Background.Require("iproute2", "ip");
        Assert.SkipUnless(Environment.IsPrivilegedProcess, "Network namespaces need root.");
        Run("steer links.csv flows.csv --background rest.csv -o plan.json").AssertSucceeded();
        Run("export links.csv plan.json --to iproute2 -o rules.d").AssertSucceeded();

        // The script runs twice, since it must replace its own rules.
        using var router = new Background("unshare", "--net", "sh", "-ec", $"""
            ip link add toC up type veth peer name toB; ip link set toB up
            echo 1 > /proc/sys/net/ipv4/ip_forward
            ip address add 10.0.1.1/30 dev toC; ip address add 10.0.2.1/30 dev toB
            ip route add default via 10.0.1.2
            sh '{_folder["rules.d"]}/A.sh'; sh '{_folder["rules.d"]}/A.sh'; ip rule | grep -c 192.0.2
            for from in 1 129; do ip route get 198.51.100.7 from 192.0.2.$from iif toC | grep -o 'via [0-9.]*'; done
            """);

        Assert.Equal(0, router.ExitStatus());
        Assert.Equal(["1", "via 10.0.2.2", "via 10.0.1.2"], router.Lines.Where(line => line != ""));
    }

    public void Dispose() => _folder.Dispose();

    private CommandRun Run(string line) => CommandRun.In(_folder, line);
}
