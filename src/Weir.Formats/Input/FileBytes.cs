using System.Buffers.Binary;
using System.IO.Compression;

namespace Weir.Formats;

/// <summary>Gets a file's bytes, within the limits. A pipe serves as well as a file.</summary>
internal static class FileBytes
{
    private const int LargestPiece = 16 << 20;

    public static bool IsGzip(ReadOnlySpan<byte> bytes) => bytes is [0x1F, 0x8B, ..];

    /// <summary>The file's content, decompressed if it is gzipped.</summary>
    public static ArraySegment<byte> Read(string path)
    {
        try
        {
            using FileStream file = Open(path);
            long length = file.CanSeek ? file.Length : 0;
            if (length is > Limits.Demands and <= InputLimits.Bytes)
            {
                SizeScreen.Measure(path, file);
                file.Position = 0;
            }

            ArraySegment<byte> bytes = ReadToEnd(file, path, length);
            return IsGzip(bytes) ? Decompress(bytes, path) : bytes;
        }
        catch (IOException error)
        {
            throw Unreadable(path, error);
        }
    }

    public static FileStream Open(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        try
        {
            // A spreadsheet program keeps its file open for writing while the user looks at it.
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Unreadable(path, error);
        }
    }

    private static ArraySegment<byte> ReadToEnd(Stream stream, string path, long known)
    {
        if (known > InputLimits.Bytes)
        {
            throw InputLimits.TooLarge(path);
        }

        // Pieces are joined only at the end, so input that is too long takes no more memory than the limit.
        (List<byte[]> pieces, int length, int size) = ([], 0, (int)Math.Max(known + 1, 1 << 16));
        for (; ; size = Math.Min(length, LargestPiece))
        {
            pieces.Add(GC.AllocateUninitializedArray<byte>(size));
            int count = stream.ReadAtLeast(pieces[^1], size, throwOnEndOfStream: false);
            length = length + count <= InputLimits.Bytes ? length + count : throw InputLimits.TooLarge(path);
            if (count < size)
            {
                return pieces.Count == 1 ? new ArraySegment<byte>(pieces[0], 0, length) : Join(pieces, length);
            }
        }
    }

    public static InputException Unreadable(string path, Exception error) => new(
        error switch
        {
            ArgumentException => $"{Wording.Quote(path)} is not a file name.",
            FileNotFoundException or DirectoryNotFoundException => $"{path}: no such file.",
            InvalidDataException => $"{path}: the gzip data is damaged or cut short. Copy or compress it again.",
            _ when Directory.Exists(path) => $"{path}: this is a folder. Name a file in it.",
            UnauthorizedAccessException => $"{path}: no permission to read it.",
            _ => $"{path}: cannot be read. {error.Message}",
        },
        error);

    private static byte[] Join(List<byte[]> pieces, int length)
    {
        (byte[] whole, int at) = (GC.AllocateUninitializedArray<byte>(length), 0);
        foreach (byte[] piece in pieces)
        {
            piece.AsSpan(0, Math.Min(piece.Length, length - at)).CopyTo(whole.AsSpan(at));
            at += piece.Length;
        }

        return whole;
    }

    private static GZipStream Unpack(ArraySegment<byte> packed) =>
        new(new MemoryStream(packed.Array!, 0, packed.Count), CompressionMode.Decompress);

    /// <summary>The length of data that could pass a limit. Zero stands for a length that is not known.</summary>
    private static long UnpackedLength(ArraySegment<byte> packed, string path)
    {
        const int BestRatio = 1032, Sample = 64 << 20;
        if (packed.Count < InputLimits.Bytes / BestRatio)
        {
            return 0;
        }

        // If it states too much it is refused either way. A sample tells whether it plainly ends early instead.
        using GZipStream gzip = Unpack(packed);
        bool statesTooMuch = StatedLength(packed) > InputLimits.Bytes;
        long length = SizeScreen.Measure(path, gzip, statesTooMuch ? Sample : InputLimits.Bytes);
        return statesTooMuch && length > Sample
            ? throw new InputException($"{InputLimits.TooLarge(path).Message} If it should hold less, it is cut short.")
            : length;
    }

    /// <summary>A whole gzip file ends with the length of its last member, modulo 4 GB.</summary>
    private static uint StatedLength(ArraySegment<byte> packed) =>
        BinaryPrimitives.ReadUInt32LittleEndian(packed.AsSpan()[^4..]);

    private static ArraySegment<byte> Decompress(ArraySegment<byte> packed, string path)
    {
        try
        {
            using GZipStream gzip = Unpack(packed);
            ArraySegment<byte> bytes = ReadToEnd(gzip, path, UnpackedLength(packed, path));

            // GZipStream takes a cut-off file for a short one.
            const int Smallest = 18;
            bool whole = packed.Count >= Smallest && StatedLength(packed) <= bytes.Count;
            return whole ? bytes : throw new InvalidDataException();
        }
        catch (InvalidDataException error)
        {
            throw Unreadable(path, error);
        }
    }
}
