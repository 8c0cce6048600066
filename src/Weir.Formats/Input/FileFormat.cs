namespace Weir.Formats;

/// <summary>The kinds of input, as far as the first lines tell them apart.</summary>
internal enum FileFormat
{
    /// <summary>Text in rows and columns: whatever is none of the others.</summary>
    Table,
    Workbook,
    RepetitaGraph,
    RepetitaDemands,

    /// <summary>GraphML or SNDlib, depending on the root element.</summary>
    Xml,
    Gml,
    Json,
    SndlibNative,
}
