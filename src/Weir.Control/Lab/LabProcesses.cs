using System.Diagnostics;

namespace Weir.Control;

/// <summary>Starts a lab's programs so that they outlive the command, and ends them again.</summary>
internal sealed class LabProcesses(LabLayout lab)
{
    // In these scripts $0 is the stem of the log and the process ID, and the other arguments are the program.
    private const string Once = """ "$@" >> "$0.log" 2>&1 & echo $! > "$0.pid" """;
    private const string Detach = """setsid -f "$@" < /dev/null > /dev/null 2>&1""";

    /// <summary>
    /// As systemd would, it starts the program again when it ends. FRR also writes to two fixed folders, which are
    /// hidden here: <c>ip netns exec</c> gives each program mounts of its own.
    /// </summary>
    private const string Always = $"""
        case "$1" in */frr/*) mount -t tmpfs lab /var/tmp; mount -t tmpfs lab /run/frr; esac
        while :; do {Once}; wait; sleep 1; done
        """;

    public string ControllerStem => Path.Join(lab.Folder, "controller");

    public void StartOnRouter(int node, string name, params string[] command) =>
        Programs.Run(
            [
                "sh", "-c", Detach, "sh", Programs.Find("ip")!, "netns", "exec", lab.RouterSpace(node), "sh", "-c",
                Always, Path.Join(lab.RouterFolder(node), name), .. command,
            ]);

    /// <summary>It runs outside, so that a browser can reach it. Its OSPF and export sockets are inside.</summary>
    public void StartController(params string[] command) =>
        Programs.Run(["sh", "-c", Detach, "sh", "sh", "-c", Once, ControllerStem, .. command]);

    /// <summary>
    /// The controller's process ID, if it still runs. The ID alone could by now be another process's.
    /// </summary>
    public int? Controller()
    {
        try
        {
            return int.TryParse(File.ReadAllText($"{ControllerStem}.pid"), null, out int id)
                && File.ReadAllText($"/proc/{id}/cmdline").Split('\0').Contains(lab.ConfigPath) ? id : null;
        }
        catch (IOException)
        {
            return null;
        }
    }

    /// <summary>Ends the controller, and everything in the namespaces.</summary>
    public void EndAll(string[] namespaces)
    {
        for (int round = 0; round < 100; round++)
        {
            string inside = Programs.Run(["ip", "-batch", "-"], namespaces.Select(name => $"netns pids {name}"));
            int[] ids =
            [
                .. inside.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(id => int.Parse(id, null))
                .Append(Controller() ?? 0).Except([0, Environment.ProcessId]),
            ];
            if (ids.Length == 0)
            {
                return;
            }

            Array.ForEach(ids, End);
            Thread.Sleep(50);
        }

        throw new IOException($"some processes of the lab {lab.Name} will not end.");
    }

    private static void End(int id)
    {
        try
        {
            using var process = Process.GetProcessById(id);
            process.Kill();
        }
        catch (ArgumentException)
        {
            // It has ended by itself.
        }
    }
}
