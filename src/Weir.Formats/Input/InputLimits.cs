namespace Weir.Formats;

/// <summary>How much a reader takes: well above any real network, and below what would exhaust a machine.</summary>
internal static class InputLimits
{
    /// <summary>The most bytes in a network or demands file, before and after decompression.</summary>
    public const int Bytes = 512 << 20;

    /// <summary>The most links that a file lists. Each may be a circuit.</summary>
    public const int ListedLinks = 2_000_000;

    /// <summary>The most links in a network, counting each direction.</summary>
    public const int Links = 2 * ListedLinks;

    /// <summary>The most nodes in a network.</summary>
    public const int Nodes = 2 * ListedLinks;

    /// <summary>The most cells in a workbook.</summary>
    public const int Cells = 50_000_000;

    /// <summary>How deeply JSON, XML and GML may nest.</summary>
    public const int Depth = 64;

    /// <summary>How many rows from the top of a table are searched for its header.</summary>
    public const int HeaderRows = 100;

    public static InputException TooLarge(string path) =>
        new($"{path}: more than {Bytes >> 20} MB of data, which is the limit for one file.");

    public static InputException TooDeep(string place) =>
        new($"{place}: nested more than {Depth} deep, which is the limit.");

    public static InputException TooMany(string place, int limit, string things) =>
        new($"{place}: more than {limit:N0} {things}, which is the limit.");
}
