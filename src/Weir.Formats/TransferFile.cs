namespace Weir.Formats;

/// <summary>Reads transfers from a table or workbook, possibly gzipped.</summary>
public static class TransferFile
{
    /// <summary>Reads transfers between the network's nodes, in the file's order.</summary>
    /// <exception cref="InputException">The file cannot be read, or does not hold valid transfers.</exception>
    public static IReadOnlyList<Transfer> Read(string path, Network network) => Read(path, network, new ReadOptions());

    /// <summary>
    /// Reads transfers between the network's nodes, with times counted from <see cref="ReadOptions.Start"/>.
    /// </summary>
    /// <exception cref="InputException">The file cannot be read, or does not hold valid transfers.</exception>
    public static IReadOnlyList<Transfer> Read(string path, Network network, ReadOptions options)
    {
        ArgumentNullException.ThrowIfNull(network);
        ArgumentNullException.ThrowIfNull(options);
        return new TransferTable(path, network, options).Transfers;
    }
}
