using System.Buffers.Text;
using System.Text;

namespace Weir.Formats;

/// <summary>
/// JSON that is spelt straight into a buffer, with the caller's own punctuation. It gives the same bytes as the JSON
/// writer, without that writer's checks on every token, which are most of the time that a large plan takes to write.
/// </summary>
internal sealed class JsonText
{
    private const int LongestInteger = 11, LongestNumber = 32;

    private readonly byte[] _spelt = new byte[LongestNumber];
    private byte[] _bytes = new byte[1 << 12];
    private int _length;
    private int _speltLength;
    private double _lastNumber = double.NaN;

    /// <summary>A text with its quotes and escapes, for adding many times.</summary>
    public static byte[] Quote(string text) =>
        [(byte)'"', .. JsonLines.Encode(Encoding.UTF8.GetBytes(text)).EncodedUtf8Bytes, (byte)'"'];

    public JsonText Raw(ReadOnlySpan<byte> json)
    {
        json.CopyTo(Room(json.Length));
        _length += json.Length;
        return this;
    }

    public JsonText Text(string text) => Raw(Quote(text));

    public JsonText Integer(int number)
    {
        _length += Spell(number, Room(LongestInteger));
        return this;
    }

    /// <summary>A double is slow to spell, and a demand's rate mostly comes three times in a row.</summary>
    public JsonText Number(double number)
    {
        if (number != _lastNumber || number == 0)
        {
            _lastNumber = double.IsFinite(number) ? number : throw new ArgumentOutOfRangeException(nameof(number));
            Utf8Formatter.TryFormat(number, _spelt, out _speltLength);
        }

        return Raw(_spelt.AsSpan(0, _speltLength));
    }

    public JsonText Integers(ReadOnlySpan<int> numbers)
    {
        Span<byte> room = Room(2 + (numbers.Length * (LongestInteger + 1)));
        int at = 0;
        foreach (int number in numbers)
        {
            room[at++] = (byte)',';
            at += Spell(number, room[at..]);
        }

        room[0] = (byte)'[';
        _length += Math.Max(at, 1);
        return Raw("]"u8);
    }

    public void MoveTo(Stream stream)
    {
        stream.Write(_bytes, 0, _length);
        _length = 0;
    }

    private static int Spell(int number, Span<byte> room)
    {
        if ((uint)number >= 100_000)
        {
            Utf8Formatter.TryFormat(number, room, out int length);
            return length;
        }

        int digits = number < 10 ? 1 : number < 100 ? 2 : number < 1000 ? 3 : number < 10_000 ? 4 : 5;
        for ((int at, uint rest) = (digits - 1, (uint)number); at >= 0; at--, rest /= 10)
        {
            room[at] = (byte)('0' + (rest % 10));
        }

        return digits;
    }

    private Span<byte> Room(int length)
    {
        if (_bytes.Length - _length < length)
        {
            Array.Resize(ref _bytes, 2 * (_length + length));
        }

        return _bytes.AsSpan(_length);
    }
}
