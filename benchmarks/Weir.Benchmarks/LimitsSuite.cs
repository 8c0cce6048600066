using System.Diagnostics;
using System.IO.Compression;
using Weir.Formats;
using static Weir.Benchmarks.Markdown;

namespace Weir.Benchmarks;

/// <summary>
/// How soon input just past each limit is refused, with the heap that the runtime takes under a cap of 1 GB.
/// </summary>
internal static class LimitsSuite
{
    private const int Links = InputLimits.ListedLinks + 1, Side = 7072;

    public static void Run(Bench bench)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("weir-");
        string Make(string name, string head, int count, Func<int, string> item, string tail = "")
        {
            using FileStream file = File.Create(Path.Join(folder.FullName, name));
            using var text = new StreamWriter(
                name.EndsWith(".gz", StringComparison.Ordinal) ? new GZipStream(file, CompressionLevel.Fastest) : file);
            foreach (string part in Enumerable.Range(0, count).Select(item).Prepend(head).Append(tail))
            {
                text.Write(part);
            }

            return file.Name;
        }

        string Workbook(int megabytes, string cells)
        {
            const string Schemas = "http://schemas.openxmlformats.org";
            const string Main = $"xmlns='{Schemas}/spreadsheetml/2006/main'";
            string path = Path.Join(folder.FullName, "input.xlsx");
            using var archive = new ZipArchive(File.Create(path), ZipArchiveMode.Create);
            void Add(string name, params IEnumerable<string> parts)
            {
                using var text = new StreamWriter(archive.CreateEntry(name, CompressionLevel.Fastest).Open());
                Array.ForEach([.. parts], text.Write);
            }

            Add(
                "xl/workbook.xml",
                $"<workbook {Main} xmlns:r='{Schemas}/officeDocument/2006/relationships'>",
                "<sheets><sheet name='links' sheetId='1' r:id='a'/></sheets></workbook>");
            Add(
                "xl/_rels/workbook.xml.rels",
                $"<Relationships xmlns='{Schemas}/package/2006/relationships'><Relationship Id='a' Target='sheet.xml' ",
                $"Type='{Schemas}/officeDocument/2006/relationships/worksheet'/></Relationships>");
            Add(
                "xl/sheet.xml",
                Enumerable.Repeat(new string(' ', 1 << 20), megabytes)
                    .Prepend($"<worksheet {Main}><sheetData>{cells}").Append("</sheetData></worksheet>"));
            return path;
        }

        string small = Make("small.csv", "source,target,capacity\n", Side, at => $"n{at},n{at + 1},1\n");
        string block = new('0', 1 << 20), row = string.Concat(Enumerable.Repeat(",1", Side));
        string[] Plan(params string[] files) =>
            ["plan", .. files, .. files.Length == 2 ? [] : (string[])["--gravity", "1"]];
        string pair = Make("pair.csv", "source,target,rate\n", 1, _ => "n0,n1,1\n");
        string[] Stored(string plan) => ["check", small, pair, plan];
        (string, Func<string[]>)[] cases =
        [
            ("Bytes", () => Plan(Make("input", "", 513, _ => block))),
            ("Bytes, gzipped", () => Plan(Make("input.gz", "", 513, _ => block))),
            ("Bytes, workbook", () => Plan(Workbook(513, ""))),
            ("Cells", () => Plan(Workbook(0, "<row r='500001'><c r='CV500001'><v>1</v></c></row>"))),
            (
                "Links, table",
                () => Plan(Make("input", "source,target,capacity\n", Links, at => $"n{at},n{at + 1},1\n"))),
            (
                "Links, REPETITA",
                () => Plan(
                    Make(
                        "input",
                        $"NODES 2\nlabel x y\na 0 0\nb 0 0\n\nEDGES {Links}\nlabel src dest weight bw delay\n",
                        Links,
                        at => $"e{at} 0 1 1 1 1\n"))),
            (
                "Links, GraphML",
                () => Plan(
                    Make(
                        "input",
                        "<graphml><graph>",
                        Links,
                        _ => "<edge source='a' target='b'/>\n",
                        "</graph></graphml>"))),
            ("Links, GML", () => Plan(Make("input", "graph [\n", Links, _ => "edge [ source 0 target 1 ]\n", "]"))),
            (
                "Links, JSON",
                () => Plan(
                    Make("input", "{\"nodes\":[],\"links\":[", Links, _ => "{\"source\":0,\"target\":1},\n", "]}"))),
            (
                "Nodes",
                () => Plan(
                    small, "--nodes", Make("input", "name,latitude\n", InputLimits.Nodes + 1, at => $"n{at},0\n"))),
            (
                "Demands, list",
                () => Plan(small, Make("input", "source,target,rate\n", Limits.Demands + 1, _ => "n0,n1,1\n"))),
            (
                "Demands, matrix",
                () => Plan(
                    small,
                    Make(
                        "input",
                        string.Concat(Enumerable.Range(0, Side).Select(at => $",n{at}")),
                        Side,
                        at => $"\nn{at}{row}"))),
            ("Demands, gravity", () => Plan(small)),
            (
                "Transfers",
                () =>
                    ["schedule", small, Make("input", "source,target,size\n", Limits.Transfers + 1, _ => "n0,n1,1\n")]),
            ("Nesting, JSON", () => Plan(Make("input", "{\"nodes\":", 1_000_000, _ => "["))),
            ("Nesting, XML", () => Plan(Make("input", "<graphml>", 1_000_000, _ => "<a>"))),
            ("Nesting, GML", () => Plan(Make("input", "graph [\n", 1_000_000, _ => "a [ "))),
            ("Nesting, stored plan", () => Stored(Make("input", "{\"more\":", 1_000_000, _ => "["))),
            ("One value of a stored plan", () => Stored(Make("input", "{\"more\":\"", 17, _ => block, "\"}"))),
            ("Scenarios", () => ["whatif", small, pair, "--pairs"]),
        ];
        Table("Input just past a limit", "Limit", "Refused after", "Slowest run", "For");
        foreach ((string name, Func<string[]> arguments) in cases)
        {
            string[] own = arguments();
            (double Seconds, string? Error)[] runs =
                [.. Enumerable.Range(0, bench.Runs).Select(_ => Refusal(bench.WeirProgram, own))];
            Row(
                name,
                runs.All(run => run.Error is not null)
                    ? Seconds(Bench.Median(runs.Select(run => run.Seconds)))
                    : "not refused",
                Seconds(runs.Max(run => run.Seconds)),
                runs[0].Error?.Replace(folder.FullName + Path.DirectorySeparatorChar, "") ?? "");
        }

        folder.Delete(recursive: true);
    }

    /// <summary>The error is null unless the input was refused as bad.</summary>
    private static (double Seconds, string? Error) Refusal(string weir, string[] arguments)
    {
        var start = new ProcessStartInfo(weir, arguments)
        {
            RedirectStandardError = true,
            Environment = { ["DOTNET_GCHeapHardLimit"] = "30000000" },
        };
        var clock = Stopwatch.StartNew();
        using Process process = Process.Start(start)!;
        string error = process.StandardError.ReadToEnd().Trim();
        process.WaitForExit();
        return (clock.Elapsed.TotalSeconds, process.ExitCode == 2 ? error : null);
    }
}
