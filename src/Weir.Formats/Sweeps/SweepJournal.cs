using System.Security.Cryptography;
using System.Text;
using Weir.WhatIf;

namespace Weir.Formats;

/// <summary>
/// The results of an unfinished sweep, in a file beside its output: a line that identifies the job, and then a line for
/// each batch. A line that a crash cut short is dropped, with all after it, and those scenarios run again.
/// </summary>
internal sealed class SweepJournal : IDisposable
{
    private readonly FileStream _file;
    private readonly SweepLedger _ledger;

    /// <summary>
    /// Opens or starts the file, gives the ledger what it holds, and from then on keeps what that records.
    /// </summary>
    /// <exception cref="InputException">It belongs to another sweep.</exception>
    /// <exception cref="IOException">It is in use, or cannot be written.</exception>
    public SweepJournal(string output, SweepJob job, byte[] encodedJob, SweepLedger ledger)
    {
        (Path, _ledger) = (output + ".partial", ledger);
        string hash = Convert.ToHexStringLower(SHA256.HashData(encodedJob));
        byte[] header = Encoding.UTF8.GetBytes($$"""{"format":1,"sweep":"{{hash}}"}""" + "\n");
        _file = new FileStream(Path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        byte[] start = new byte[header.Length];
        int length = _file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        if (!header.AsSpan().StartsWith(start.AsSpan(0, length)))
        {
            _file.Dispose();
            throw new InputException(
                $"{Path}: this unfinished sweep has other inputs or options. Finish it, delete it, or name another "
                    + "output.");
        }

        _file.Write(header.AsSpan(length));
        _file.SetLength(_file.Position = Replay(job, ledger));
        ledger.Recorded += batch =>
        {
            _file.Write([.. BatchText.Encode(batch), (byte)'\n']);
            _file.Flush();
        };
    }

    public string Path { get; }

    /// <summary>Removes the file, once the output is written.</summary>
    public void Delete()
    {
        _file.Dispose();
        File.Delete(Path);
    }

    /// <summary>A file with no results is not kept, since it would only stand in the way of another sweep.</summary>
    public void Dispose()
    {
        _file.Dispose();
        if (_ledger.Outcomes.Count == 0)
        {
            File.Delete(Path);
        }
    }

    /// <summary>Returns where the last whole line ends.</summary>
    private long Replay(SweepJob job, SweepLedger ledger)
    {
        long whole = _file.Position;
        var line = new List<byte>();
        for (int next; (next = _file.ReadByte()) >= 0;)
        {
            if (next != '\n')
            {
                line.Add((byte)next);
                continue;
            }

            if (BatchText.Decode(line.ToArray(), job) is not Batch batch)
            {
                break;
            }

            ledger.Record(batch);
            line.Clear();
            whole = _file.Position;
        }

        return whole;
    }
}
