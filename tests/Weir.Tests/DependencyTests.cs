using System.Text.RegularExpressions;

namespace Weir.Tests;

/// <summary>Projects, and the folders of the engine, may use only those that come before them.</summary>
public sealed class DependencyTests
{
    private static readonly string[] Projects =
        ["Weir", "Weir.Formats", "Weir.Telemetry", "Weir.Control", "Weir.Cluster", "Weir.Cli"];

    private static readonly string[] Folders =
    [
        "Model", "Plans", "Schedules", "Routing", "Flow", "Lp", "Finishing", "Rounding", "Balance", "Throughput",
        "Fairness", "SinglePath", "Tables", "Planning", "Scheduling", "Steering", "WhatIf", "Segments", "Generating",
        "Checking",
    ];

    [Fact]
    public void Projects_refer_only_downwards()
    {
        Assert.Equal(
            Projects.Order(), Directory.GetDirectories(Repository.File("src")).Select(Path.GetFileName).Order());
        Assert.All(Projects, (project, at) => Assert.Subset(
            Projects[..at].ToHashSet(),
            Regex.Matches(
                File.ReadAllText(Repository.File($"src/{project}/{project}.csproj")),
                @"ProjectReference Include=""\.\./([^/]+)/").Select(found => found.Groups[1].Value).ToHashSet()));
    }

    [Fact]
    public void Folders_use_only_lower_ones_and_the_checker_only_the_model()
    {
        Assert.Equal(
            Folders.Order(),
            Directory.GetDirectories(
                Repository.File("src/Weir")).Select(Path.GetFileName).Except(["bin", "obj"]).Order());
        var faults =
            from user in Folders.Index()
            from used in Folders.Index()
            where used.Index > user.Index || (user.Item == "Checking" && used.Index is > 2 && used != user)
            let signs = Signs(used.Item)
            from file in Code(user.Item)
            where signs.IsMatch(file.Text)
            select $"{user.Item}/{file.Name} uses {signs.Match(file.Text).Value} of {used.Item}";

        Assert.False(faults.Any(), string.Join('\n', faults));
    }

    [Fact]
    public void The_engine_does_no_file_or_console_work() =>
        Assert.All(
            Folders.SelectMany(Code),
            file => Assert.DoesNotMatch(@"\b(Console|Directory|FileStream)\b|\bFile\.(?!Exists)", file.Text));

    /// <summary>
    /// A folder is used by naming its namespace, or one of the types that it puts in the root namespace.
    /// </summary>
    private static Regex Signs(string folder)
    {
        const string Declaration = @"(?m)^(?:public|internal) (?:\w+ )*?(?:class|struct|record|enum) (?:struct )?(\w+)";
        var rootTypes =
            from file in Code(folder)
            where file.Text.Contains("namespace Weir;")
            from type in Regex.Matches(file.Text, Declaration)
            select $@"(?<![.\w]){type.Groups[1].Value}\b(?! =| {{ get)";
        string files = string.Join('|', Code(folder).Select(file => file.Name));
        return new(string.Join('|', [.. rootTypes, $@"using Weir\.{folder};", $@"(?<![.\w]){folder}\.(?:{files})\b"]));
    }

    private static IEnumerable<(string Name, string Text)> Code(string folder) =>
        Directory.GetFiles(Repository.File($"src/Weir/{folder}"), "*.cs", SearchOption.AllDirectories)
            .Select(
                path => (
                    Path.GetFileNameWithoutExtension(path),
                    Regex.Replace(File.ReadAllText(path), "//.*|\"[^\"\n]*\"", "")));
}
