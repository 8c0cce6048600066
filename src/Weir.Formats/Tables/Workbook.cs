using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace Weir.Formats;

/// <summary>Reads the sheets of an Excel workbook.</summary>
internal static class Workbook
{
    public static Sheet[] Read(string path, ArraySegment<byte> bytes)
    {
        try
        {
            if (bytes[0] == 'P')
            {
                CheckArchive(path, bytes);
            }

            // ExcelDataReader asks for Windows-1252 by number, even for a workbook that does not use it.
            Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
            using IExcelDataReader reader = ExcelReaderFactory.CreateReader(Open(bytes));
            return ReadSheets(path, reader);
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            // The library reports a damaged file with whatever exception it happens to meet.
            throw new InputException(
                $"{path}: the workbook is damaged or has a password. Save it again as xlsx or CSV.", error);
        }
    }

    private static MemoryStream Open(ArraySegment<byte> bytes) => new(bytes.Array!, bytes.Offset, bytes.Count);

    private static void CheckArchive(string path, ArraySegment<byte> bytes)
    {
        using var archive = new ZipArchive(Open(bytes));
        if (!archive.Entries.Any(entry => entry.Name.Equals("workbook.xml", StringComparison.OrdinalIgnoreCase)))
        {
            throw new InputException(
                $"{path}: this zip archive is not an xlsx workbook. Unpack it, or save the sheet as xlsx or CSV.");
        }

        if (archive.Entries.Sum(entry => (double)entry.Length) > InputLimits.Bytes)
        {
            throw InputLimits.TooLarge(path);
        }
    }

    private static Sheet[] ReadSheets(string path, IExcelDataReader reader)
    {
        var sheets = new List<Sheet>();
        long cells = 0;
        do
        {
            var rows = new List<object?[]>();
            object?[] row = new object?[reader.FieldCount];
            if ((cells += (long)reader.RowCount * Math.Max(1, row.Length)) > InputLimits.Cells)
            {
                throw InputLimits.TooMany(path, InputLimits.Cells, "cells");
            }

            while (reader.Read())
            {
                for (int column = 0; column < row.Length; column++)
                {
                    row[column] = Simplify(reader.GetValue(column));
                }

                rows.Add(row[..(Array.FindLastIndex(row, cell => cell is not null) + 1)]);
            }

            sheets.Add(new Worksheet(path, reader.Name ?? "", rows));
        }
        while (reader.NextResult());
        return [.. sheets];
    }

    private static object? Simplify(object? cell) => cell switch
    {
        null or double => cell,
        string text => TextCleaning.Clean(text),
        DateTime time => time.AddMilliseconds(500).ToString("s", CultureInfo.InvariantCulture),
        _ => Convert.ToString(cell, CultureInfo.InvariantCulture),
    };
}
