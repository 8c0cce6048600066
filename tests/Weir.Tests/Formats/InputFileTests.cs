using System.IO.Pipes;
using System.Text;
using Weir.Formats;

namespace Weir.Tests.Formats;

public sealed class InputFileTests : ReaderTests
{
    private const string Table = "source,target,capacity\nZürich,Šibenik,10\n";
    private const string Links = "Zürich>Šibenik 10, Šibenik>Zürich 10";

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16LE")]
    [InlineData("utf-16BE")]
    [InlineData("utf-32LE")]
    [InlineData("utf-32BE")]
    public void Unicode_is_read_with_or_without_a_mark(string name)
    {
        var encoding = Encoding.GetEncoding(name);

        Assert.Equal(Links, Spell(ReadNetwork(encoding.GetBytes(Table))));
        Assert.Equal(Links, Spell(ReadNetwork(encoding.GetBytes('\uFEFF' + Table))));
        Assert.Empty(Notes);
    }

    [Fact]
    public void Other_bytes_are_Windows_1252_with_a_note()
    {
        Assert.Equal(Links, Spell(ReadNetwork(CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetBytes(Table))));
        Assert.StartsWith("net line 2: not UTF-8", Assert.Single(Notes));
    }

    [Fact]
    public void Separate_accents_and_terminal_colours_do_not_change_a_name() => Assert.Equal(
        Links, Spell(ReadNetwork("source,target,capacity\nZu\u0308rich\0,\u001B[1;32mS\u030Cibenik\u001B[0m,10\n")));

    [Fact]
    public void Gzip_is_known_by_content() =>
        Assert.Equal(Links, Spell(ReadNetwork(Gzip(Encoding.UTF8.GetBytes(Table)))));

    [Fact]
    public void A_gzip_file_that_was_cut_short_is_refused()
    {
        string rows = string.Concat(Enumerable.Range(0, 2000).Select(row => $"n{row},n{row + 1},100\n"));
        byte[] packed = Gzip(Encoding.UTF8.GetBytes(Table + rows));

        Assert.Contains("cut short", FaultOf(() => ReadNetwork(packed[..(packed.Length / 2)])));
    }

    [Fact]
    public void A_pipe_is_read_like_a_file()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only Linux names a pipe by its descriptor like this.");
        using var pipe = new AnonymousPipeServerStream(PipeDirection.Out);
        using var reading = pipe.ClientSafePipeHandle;
        string path = $"/dev/fd/{pipe.GetClientHandleAsString()}";
        pipe.Write(Encoding.UTF8.GetBytes(Table));
        pipe.SafePipeHandle.Dispose();

        Assert.Equal(Links, Spell(NetworkFile.Read(path)));
    }

    [Fact]
    public void A_file_past_the_limit_is_refused_before_it_is_read()
    {
        using (FileStream sparse = File.Create(Folder["huge"]))
        {
            sparse.SetLength(InputLimits.Bytes + 1L);
        }

        Assert.Contains("more than 512 MB", FaultOf(() => NetworkFile.Read(Folder["huge"])));
    }

    [Theory]
    [InlineData(2, "damaged or cut short")]
    [InlineData(80, "more than 512 MB of data, which is the limit for one file. If it should hold less")]
    public void Gzip_that_states_too_much_is_refused_without_unpacking_it_all(int megabytes, string fault)
    {
        byte[] content = new byte[megabytes << 20];
        new Random(1).NextBytes(content.AsSpan(0, 1 << 20));

        // Cut short inside its data, at four bytes that read as a length of 4 GB.
        byte[] packed = [.. Gzip(content)[..^100], 0xff, 0xff, 0xff, 0xff];

        Assert.Contains(fault, FaultOf(() => ReadNetwork(packed)));
    }

    [Theory]
    [InlineData("""{"nodes":[{"id":1},{"id":2,"at":{"x":0}}],"links":[{"via":[{}]}],"more":[{}]}""", 2, 1)]
    [InlineData("""{"graph":{"links":[{}]},"name":"nodes","edges":[{"name":"\"}{\\"},{}]}""", 0, 2)]
    [InlineData("// {\"\n{\"links\":[/* {}, ] */{},/**/{}]}", 0, 2)]
    [InlineData("""{"links":[{},{"name":"cut\""", 0, 2)]
    public void The_count_before_reading_takes_only_nodes_and_links(string json, int nodes, int links) =>
        Assert.Equal((nodes, links), JsonCensus.Of(json));

    [Fact]
    public void Too_many_links_in_json_are_refused()
    {
        string links = string.Join(',', Enumerable.Repeat("""{"a":10}""", InputLimits.ListedLinks + 1));

        Assert.Equal("net: more than 2,000,000 links, which is the limit.", NetworkFault($"{{\"links\":[{links}]}}"));
    }

    [Fact]
    public void What_is_not_a_readable_file_says_what_it_is()
    {
        Assert.Equal("absent: no such file.", FaultOf(() => NetworkFile.Read(Folder["absent"])));
        Assert.Contains("is a folder", FaultOf(() => NetworkFile.Read(Folder.Root)));
        Assert.Equal("net: the file is empty.", NetworkFault(" \n"));
        Assert.Contains("neither text nor", FaultOf(() => ReadNetwork([0x7F, 0x45, 0x4C, 0x46, 2, 1, 1, 3, 4, 5])));
        Assert.Contains("Zstandard", FaultOf(() => ReadNetwork([0x28, 0xB5, 0x2F, 0xFD, 0])));
        Assert.Contains("damaged", FaultOf(() => ReadNetwork([0x50, 0x4B, 3, 4, 0])));
    }
}
