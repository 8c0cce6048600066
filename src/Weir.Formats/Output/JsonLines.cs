using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Weir.Formats;

/// <summary>
/// Streams a JSON object with one field or list item on each line, so that it greps and diffs well. The JSON writer
/// can only indent everything or nothing, so it writes the values and this writes what lies between them.
/// </summary>
internal sealed class JsonLines : IDisposable
{
    private const int Chunk = 1 << 16;

    // Names stay readable in any script. The result is a file, and is never pasted into HTML.
    private static readonly JavaScriptEncoder Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping;

    private readonly Stream _stream;
    private readonly ArrayBufferWriter<byte> _buffer = new(2 * Chunk);
    private readonly Utf8JsonWriter _values;
    private int _depth;
    private bool _empty;

    public JsonLines(Stream stream)
    {
        _stream = stream;
        _values = new Utf8JsonWriter(_buffer, new JsonWriterOptions { Encoder = Encoder, SkipValidation = true });
        Begin("{"u8);
    }

    public static JsonEncodedText Encode(ReadOnlySpan<byte> utf8) => JsonEncodedText.Encode(utf8, Encoder);

    /// <summary>Starts a field, and returns the writer for its value.</summary>
    public Utf8JsonWriter Field(string name)
    {
        NextLine();
        Raw(Encoding.UTF8.GetBytes($"\"{name}\": "));
        return _values;
    }

    /// <summary>Writes a field that holds a number, or null if it is not finite: JSON has no such numbers.</summary>
    public void Number(string name, double value)
    {
        if (double.IsFinite(value))
        {
            Field(name).WriteNumberValue(value);
        }
        else
        {
            Field(name).WriteNullValue();
        }
    }

    /// <summary>Writes a field that holds a number, unless there is none.</summary>
    public void NumberIfAny(string name, double? value)
    {
        if (value is double number)
        {
            Number(name, number);
        }
    }

    public void TextIfAny(string name, string? text)
    {
        if (text is not null)
        {
            Field(name).WriteStringValue(text);
        }
    }

    public void FlagIfSet(string name, bool flag)
    {
        if (flag)
        {
            Field(name).WriteBooleanValue(true);
        }
    }

    public void Texts(string name, IEnumerable<string> texts) => Values(name, texts, _values.WriteStringValue);

    public void Numbers(string name, IEnumerable<double> numbers) => Values(name, numbers, _values.WriteNumberValue);

    /// <summary>Writes a field that holds a list of objects. The callback writes the fields of each.</summary>
    public void List(string name, int count, Action<Utf8JsonWriter, int> writeItem)
    {
        Field(name);
        Begin("["u8);
        for (int item = 0; item < count; item++)
        {
            NextLine();
            _values.WriteStartObject();
            writeItem(_values, item);
            _values.WriteEndObject();
        }

        Close("]"u8);
    }

    /// <summary>The same for a list that may run to millions. The callback runs on several threads at once.</summary>
    public void LongList(string name, int count, Action<JsonText, int> spellItem, int threads)
    {
        Field(name);
        Begin("["u8);
        Drain();
        byte[] opening = [.. Margin(comma: true), (byte)'{'];
        ItemBlocks.Write(_stream, count, Spell, threads);
        _empty = count == 0;
        Close("]"u8);

        void Spell(JsonText json, int item)
        {
            spellItem(json.Raw(opening.AsSpan(item == 0 ? 1 : 0)), item);
            json.Raw("}"u8);
        }
    }

    /// <summary>Starts a field that holds an object, which runs until <see cref="End"/>.</summary>
    public void Open(string name)
    {
        Field(name);
        Begin("{"u8);
    }

    /// <summary>Ends the innermost object. Ending the outermost completes the output.</summary>
    public void End()
    {
        Close("}"u8);
        if (_depth == 0)
        {
            Raw("\n"u8);
            Drain();
            _stream.Flush();
        }
    }

    public void Dispose() => _values.Dispose();

    private void Values<T>(string name, IEnumerable<T> values, Action<T> write)
    {
        Field(name).WriteStartArray();
        foreach (T value in values)
        {
            write(value);
        }

        _values.WriteEndArray();
    }

    private void Begin(ReadOnlySpan<byte> bracket)
    {
        Raw(bracket);
        (_depth, _empty) = (_depth + 1, true);
    }

    private void Close(ReadOnlySpan<byte> bracket)
    {
        _depth--;
        Raw(_empty ? [] : Margin(comma: false));
        Raw(bracket);
        _empty = false;
    }

    private void NextLine()
    {
        Raw(Margin(comma: !_empty));
        _empty = false;
        if (_buffer.WrittenCount >= Chunk)
        {
            Drain();
        }
    }

    private ReadOnlySpan<byte> Margin(bool comma) => ",\n        "u8[(comma ? 0 : 1)..(2 + (2 * _depth))];

    private void Raw(ReadOnlySpan<byte> bytes)
    {
        _values.Flush();
        _values.Reset();
        bytes.CopyTo(_buffer.GetSpan(bytes.Length));
        _buffer.Advance(bytes.Length);
    }

    private void Drain()
    {
        _stream.Write(_buffer.WrittenSpan);
        _buffer.ResetWrittenCount();
    }
}
