using System.ComponentModel;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Weir.Control;

/// <summary>Linux network namespaces, by the names that <c>ip netns</c> gives them.</summary>
internal static partial class Namespaces
{
    private const int Network = 0x4000_0000;

    public static bool Exists(string name) => File.Exists(PathOf(name));

    /// <summary>
    /// Makes something inside a namespace, or here if there is none. A socket stays where it was made.
    /// </summary>
    public static T Within<T>(string? name, Func<T> make) => name is null ? make() : Task.Factory.StartNew(
        () =>
        {
            // The thread cannot be reused once it has moved, and a long-running task's is not.
            using SafeFileHandle handle = File.OpenHandle(PathOf(name));
            return SetNamespace(handle, Network) == 0
                ? make()
                : throw new IOException($"cannot enter the namespace {name}: {new Win32Exception().Message}.");
        },
        CancellationToken.None,
        TaskCreationOptions.LongRunning,
        TaskScheduler.Default).GetAwaiter().GetResult();

    /// <summary>The number of an interface in the calling thread's namespace, or zero.</summary>
    [LibraryImport("libc", EntryPoint = "if_nametoindex", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int IndexOfInterface(string name);

    private static string PathOf(string name) => $"/run/netns/{name}";

    [LibraryImport("libc", EntryPoint = "setns", SetLastError = true)]
    private static partial int SetNamespace(SafeFileHandle handle, int kind);
}
