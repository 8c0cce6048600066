using System.Runtime.InteropServices;

namespace Weir.Cli;

/// <summary>
/// HiGHS 1.12's branch and bound sometimes prints a debugging line, whatever its options say. While this lives, what
/// native code prints goes to standard error, so that it cannot spoil the JSON on standard output.
/// </summary>
internal sealed class NativeChatter : IDisposable
{
    private const int Output = 1;
    private const int Error = 2;

    private readonly int _saved = Dup(Output);

    private NativeChatter() => _ = _saved >= 0 ? Dup2(Error, Output) : 0;

    /// <summary>Null where the command does not have a Unix process to itself.</summary>
    public static NativeChatter? Divert(Terminal terminal) =>
        terminal.OwnsProcess && !OperatingSystem.IsWindows() ? new NativeChatter() : null;

    public void Dispose()
    {
        if (_saved >= 0)
        {
            _ = (Flush(0), Dup2(_saved, Output), Close(_saved));
        }
    }

    [DllImport("libc", EntryPoint = "dup")]
    private static extern int Dup(int file);

    [DllImport("libc", EntryPoint = "dup2")]
    private static extern int Dup2(int file, int copy);

    [DllImport("libc", EntryPoint = "close")]
    private static extern int Close(int file);

    [DllImport("libc", EntryPoint = "fflush")]
    private static extern int Flush(nint stream);
}
