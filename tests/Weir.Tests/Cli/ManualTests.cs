using System.Text.RegularExpressions;

namespace Weir.Tests.Cli;

public sealed partial class ManualTests
{
    [Theory]
    [InlineData("README.md")]
    [InlineData("docs/planning.md")]
    [InlineData("docs/single-path.md")]
    [InlineData("docs/fairness.md")]
    [InlineData("docs/tables.md")]
    [InlineData("docs/whatif.md")]
    [InlineData("docs/reports.md")]
    [InlineData("docs/scheduling.md")]
    [InlineData("docs/generate.md")]
    [InlineData("docs/detect.md")]
    [InlineData("docs/steering.md")]
    public void The_commands_run_on_the_example(string page)
    {
        using var folder = TempFolder.WithExample();

        // Blocks that are not marked as shell need a server or a device.
        var blocks = ShellBlock().Matches(File.ReadAllText(Repository.File(page)));
        var commands = Command().Matches(string.Concat(blocks));

        Assert.NotEmpty(commands);
        Assert.All(commands, command => CommandRun.In(folder, command.Groups[1].Value).AssertSucceeded());
    }

    [Fact]
    public void The_readme_shows_what_its_first_command_prints()
    {
        string example = Repository.File("examples/europe");

        var run = CommandRun.Of("plan", $"{example}/links.csv", $"{example}/demands.csv");

        // Within the gap, the last digits depend on the processor's vector width.
        const string Headline = @"Peak utilisation 63\.\d%, down from 168\.8% with shortest paths\. No routing";
        Assert.Matches(Headline, run.Out);
        Assert.Matches(Headline, File.ReadAllText(Repository.File("README.md")));
    }

    [GeneratedRegex("```sh\n.*?```", RegexOptions.Singleline)]
    private static partial Regex ShellBlock();

    [GeneratedRegex("^weir ([^#\n]+)", RegexOptions.Multiline)]
    private static partial Regex Command();
}
