using System.Text.Json;

namespace Weir.Formats;

/// <summary>Puts the JSON parser's complaints in the same form as every other error.</summary>
internal static class JsonFault
{
    /// <summary>Invalid Unicode shows only when a string is taken out, as an invalid operation.</summary>
    public static bool Is(Exception error) => error is JsonException or InvalidOperationException;

    public static InputException Of(string path, Exception error)
    {
        string place = error is JsonException { LineNumber: long line, BytePositionInLine: long position }
            ? $"{path} line {line + 1}, position {position + 1}"
            : path;
        string cause = error is JsonException ? error.Message.Split(" LineNumber:")[0] : "Save it as UTF-8.";
        return new InputException($"{place}: the JSON is not valid. {cause}", error);
    }
}
