using Weir.Formats;

namespace Weir.Tests.Formats;

public sealed class TransferTableTests : IDisposable
{
    private static readonly Network Line = new NetworkBuilder().AddCircuit("a", "b", 1).AddCircuit("b", "c", 1).Build();

    private readonly TempFolder _folder = new();
    private readonly List<string> _notes = [];

    [Theory]
    [InlineData("size", "12", 12)]
    [InlineData("size", "4 TB", 32e6)]
    [InlineData("size", "4Tb", 4e6)]
    [InlineData("size", "10G", 1e4)]
    [InlineData("size", "1 GiB", 8589.934592)]
    [InlineData("size", "3 megabytes", 24)]
    [InlineData("Size (GB)", "2", 16e3)]
    [InlineData("volume_Gbit", "2", 2e3)]
    [InlineData("TB", "0.5", 4e6)]
    public void Sizes_are_read_in_megabits(string heading, string cell, double size) =>
        Checked.Near(size, Read($"source,target,{heading}\na,b,{cell}")[0].Size, 1e-12);

    [Theory]
    [InlineData("", "90", null, 0, 90)]
    [InlineData("2m", "1.5 h", null, 120, 5400)]
    [InlineData("PT10M", "1h 30m", null, 600, 5400)]
    [InlineData("1.02:00:00", "36:00", null, 93_600, 129_600)]
    [InlineData("01:00", "6:30 AM", null, 3600, 23_400)]
    [InlineData("23:00", "06:00", "22:00", 3600, 28_800)]
    [InlineData("22:00", "22:00", "22:00", 0, 86_400)]
    [InlineData("1899-12-31T01:00:00", "2 pm", null, 3600, 50_400)]
    [InlineData("2026-03-01 22:00", "2026-03-02T01:00+01:00", null, 0, 7200)]
    [InlineData("28/02/2026 22:00", "01/03/2026 06:00", null, 0, 28_800)]
    [InlineData("2026-02-01", "06:00", "2026-03-01T22:00+01:00", 0, 28_800)]
    public void Times_count_from_the_start(string release, string deadline, string? start, double from, double to)
    {
        var transfer = Read($"source,target,size,release,deadline\na,b,1,{release},{deadline}", start)[0];

        Assert.Equal((from, to), (transfer.Release, transfer.Deadline));
    }

    [Fact]
    public void A_heading_gives_its_unit_to_bare_times() =>
        Assert.Equal(7200, Read("From,To,Size,Deadline (hours)\na,b,1,2")[0].Deadline);

    [Theory]
    [InlineData("1,5,4", "column 5 \"deadline\": the deadline \"4\" is not after the release \"5\"")]
    [InlineData("1,22:00,06:00", "If it is on the next day, give --start")]
    [InlineData("-1,,", "column 3 \"size\": the size \"-1\" must be above zero")]
    [InlineData("5 gb,,", "with b for bits and B for bytes")]
    [InlineData("5 Gbps,,", "column 3 \"size\": the size \"5 Gbps\" has an unknown unit")]
    [InlineData("1,,3 fortnights", "column 5 \"deadline\": the deadline \"3 fortnights\" has an unknown unit")]
    [InlineData("1,2026-01-01,2026-02-30", "column 5 \"deadline\": the deadline \"2026-02-30\" is not a valid date")]
    [InlineData("1,01/02/2026,03/04/2026", "day and month are ambiguous")]
    [InlineData("1,,2026-03-01", "nothing says on which date the schedule starts")]
    public void A_bad_cell_is_named(string cells, string message)
    {
        var error = Assert.Throws<InputException>(() => Read($"source,target,size,release,deadline\na,b,{cells}"));

        Assert.StartsWith("transfers.csv line 2", _folder.Shorten(error.Message));
        Assert.Contains(message, error.Message);
    }

    [Fact]
    public void A_transfer_may_list_several_targets()
    {
        var transfer = Read("source,target,size\na,c | b,1")[0];

        Assert.Equal([2, 1], transfer.OtherTargets.Prepend(transfer.Target));
    }

    [Fact]
    public void Repeated_names_are_numbered_and_a_transfer_to_itself_is_left_out()
    {
        var transfers = Read("name,source,target,size\nx,a,b,1\n,b,b,1\nx,a,c,1\n,c,a,1");

        Assert.Equal(["x", "x (2)", "d3"], transfers.Select(transfer => transfer.Name));
        Assert.Equal(2, _notes.Count);
    }

    [Fact]
    public void The_sheet_of_transfers_is_found_in_a_workbook()
    {
        string path = _folder.Write("all.xlsx", Xlsx.Of(
            ("Links", [["source", "target", "capacity"], ["a", "b", 1.0]]),
            ("Tonight", [["source", "target", "size", "deadline"], ["a", "c", 2.5, "1h"]])));

        var transfer = Assert.Single(TransferFile.Read(path, Line));

        Assert.Equal((2.5, 3600), (transfer.Size, transfer.Deadline));
    }

    public void Dispose() => _folder.Dispose();

    private IReadOnlyList<Transfer> Read(string text, string? start = null) => TransferFile.Read(
        _folder.Write("transfers.csv", text), Line, new ReadOptions { Start = start, OnNote = _notes.Add });
}
