using System.ComponentModel;
using System.Diagnostics;

namespace Weir.Control;

/// <summary>Runs other programs. Arguments go as a list, and never through a shell.</summary>
internal static class Programs
{
    private static readonly string[] SystemFolders = ["/usr/sbin", "/sbin", "/usr/lib/frr", "/usr/libexec/frr"];

    /// <summary>The command that starts Weir itself, whatever hosts this process.</summary>
    public static string[] Weir =>
    [
        Path.GetFullPath(
            Path.Join(
                System.Runtime.InteropServices.RuntimeEnvironment.GetRuntimeDirectory(),
                "../../..",
                OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet")),
        Path.Join(AppContext.BaseDirectory, "Weir.Cli.dll"),
    ];

    public static string? Find(string program) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .Concat(SystemFolders).Where(Path.IsPathRooted).Select(folder => Path.Join(folder, program))
        .FirstOrDefault(File.Exists);

    /// <summary>Returns what it printed.</summary>
    /// <exception cref="IOException">It could not be started, or it failed.</exception>
    public static string Run(string[] command, IEnumerable<string>? input = null)
    {
        var start = new ProcessStartInfo(Find(command[0]) ?? command[0], command[1..])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        try
        {
            using Process process = Process.Start(start)!;
            Task<string> errors = process.StandardError.ReadToEndAsync();
            process.StandardInput.Write(string.Concat((input ?? []).Select(line => line + "\n")));
            process.StandardInput.Close();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return process.ExitCode == 0
                ? output
                : throw new IOException(
                    $"{string.Join(' ', command.Take(5))} failed: {errors.Result.Trim().ReplaceLineEndings(" ")}");
        }
        catch (Win32Exception error)
        {
            throw new IOException($"{command[0]} cannot be started. Is it installed?", error);
        }
    }
}
