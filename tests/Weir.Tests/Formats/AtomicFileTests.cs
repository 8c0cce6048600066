using System.IO.Pipes;
using Weir.Formats;

namespace Weir.Tests.Formats;

public sealed class AtomicFileTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_failed_write_leaves_the_earlier_file_and_nothing_else()
    {
        string path = _folder.Write("plan.json", "earlier");

        Assert.Throws<TimeoutException>(() => AtomicFile.Write(path, stream =>
        {
            stream.Write("half"u8);
            throw new TimeoutException();
        }));

        Assert.Equal("earlier", File.ReadAllText(Assert.Single(Directory.GetFiles(_folder.Root))));
    }

    [Fact]
    public void A_symbolic_link_is_followed_and_permissions_are_kept()
    {
        if (OperatingSystem.IsWindows())
        {
            Assert.Skip("Windows has no file modes.");
            return;
        }

        const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        string real = _folder.Write("real", "earlier");
        File.SetUnixFileMode(real, Private);

        AtomicFile.Write(File.CreateSymbolicLink(_folder["link"], real).FullName, stream => stream.Write("new"u8));

        Assert.Equal(("new", Private), (File.ReadAllText(real), File.GetUnixFileMode(real)));
    }

    [Fact]
    public void A_pipe_is_written_in_place()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only Linux names a pipe by its descriptor like this.");
        using var pipe = new AnonymousPipeServerStream(PipeDirection.In);
        using var writing = pipe.ClientSafePipeHandle;

        AtomicFile.Write($"/dev/fd/{pipe.GetClientHandleAsString()}", stream => stream.WriteByte(7));

        Assert.Equal(7, pipe.ReadByte());
    }

    [Fact]
    public void Checking_changes_nothing_and_says_why_a_path_will_not_do()
    {
        AtomicFile.CheckWritable(_folder["new"]);

        Assert.Empty(Directory.GetFileSystemEntries(_folder.Root));
        Assert.Contains("is a folder", Fault(_folder.Root));
        Assert.Contains("folder does not exist", Fault(_folder["absent/plan.json"]));

        static string Fault(string path) => Assert.Throws<IOException>(() => AtomicFile.CheckWritable(path)).Message;
    }
}
