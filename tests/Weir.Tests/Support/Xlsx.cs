using System.IO.Compression;
using System.Xml.Linq;

namespace Weir.Tests;

/// <summary>Makes the smallest xlsx workbook that holds some sheets of text and numbers.</summary>
internal static class Xlsx
{
    private static readonly XNamespace Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private static readonly XNamespace Office = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    private static readonly XNamespace Package = "http://schemas.openxmlformats.org/package/2006/relationships";

    public static byte[] Of(params (string Name, object[][] Rows)[] sheets)
    {
        var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            XElement tabs = new(Main + "sheets"), parts = new(Package + "Relationships");
            foreach ((int index, (string name, object[][] rows)) in sheets.Index())
            {
                string id = $"rId{index}", part = $"worksheets/sheet{index}.xml";
                tabs.Add(new XElement(
                    Main + "sheet", With("name", name), With("sheetId", index + 1), With(Office + "id", id)));
                parts.Add(new XElement(
                    Package + "Relationship", With("Id", id),
                        With("Type", $"{Office}/worksheet"), With("Target", part)));
                var data = new XElement(Main + "sheetData", rows.Select(Row));
                Save(archive, $"xl/{part}", new XElement(Main + "worksheet", data));
            }

            Save(archive, "xl/workbook.xml", new XElement(Main + "workbook", tabs));
            Save(archive, "xl/_rels/workbook.xml.rels", parts);
        }

        return bytes.ToArray();
    }

    private static XElement Row(object[] cells, int row) => new(
        Main + "row",
        With("r", row + 1),
        cells.Select((cell, column) =>
            new XElement(Main + "c", With("r", $"{(char)('A' + column)}{row + 1}"), Value(cell))));

    private static object[] Value(object cell) => cell is string
        ? [With("t", "inlineStr"), new XElement(Main + "is", new XElement(Main + "t", cell))]
        : [new XElement(Main + "v", cell)];

    private static XAttribute With(XName name, object value) => new(name, value);

    private static void Save(ZipArchive archive, string name, XElement content)
    {
        using Stream entry = archive.CreateEntry(name).Open();
        content.Save(entry, SaveOptions.DisableFormatting);
    }
}
