using System.Text.Json;
using Microsoft.Data.Sqlite;

namespace Weir.Control;

/// <summary>Jobs, with their input and result files.</summary>
internal sealed class JobStore(Database database)
{
    /// <summary>A job that has taken the server down with it this often is not tried again.</summary>
    private const int MostStarts = 3;

    private const string Columns = "SELECT id, kind, state, created, options, summary, messages FROM jobs";
    private const string IsOpen = $"state IN ('{Job.Queued}', '{Job.Running}')";

    public long OpenCount => database.Number($"SELECT count(*) FROM jobs WHERE {IsOpen}");

    /// <summary>Puts back in the queue whatever was running when the last server ended.</summary>
    public void Resume() => database.Run($"""
        UPDATE jobs SET state = iif(starts < {MostStarts}, '{Job.Queued}', '{Job.Failed}'),
            messages = iif(starts < {MostStarts}, NULL, 'error: the server ended during it {MostStarts} times.')
        WHERE state = '{Job.Running}'
        """);

    /// <exception cref="RequestException">The queue is full.</exception>
    public Job Add(string kind, Dictionary<string, string> options, Dictionary<string, byte[]> files)
    {
        var job = new Job(Guid.NewGuid().ToString("N"), kind, Job.Queued, DateTimeOffset.UtcNow, options);
        database.Together(() =>
        {
            RequireRoom();
            database.Run(
                "INSERT INTO jobs (id, kind, state, created, options) VALUES ($0, $1, $2, $3, $4)",
                job.Id,
                kind,
                job.State,
                job.Created,
                JsonSerializer.Serialize(options));
            AddFiles(job.Id, files);
            database.Run(
                $"DELETE FROM jobs WHERE id IN (SELECT id FROM jobs WHERE NOT {IsOpen} ORDER BY number DESC LIMIT -1 "
                + $"OFFSET {ServerLimits.KeptJobs})");
        });
        return job;
    }

    public void RequireRoom()
    {
        if (OpenCount >= ServerLimits.OpenJobs)
        {
            throw new RequestException("queue", $"already holds {ServerLimits.OpenJobs} jobs. Try again later.", 429);
        }
    }

    public List<Job> All() => database.Rows($"{Columns} ORDER BY number DESC", Read);

    public Job? Find(string id) => database.Rows($"{Columns} WHERE id = $0", Read, id).SingleOrDefault();

    public byte[]? File(string id, string name) => database.Rows(
        "SELECT content FROM files WHERE job = $0 AND name = $1", row => (byte[])row[0], id, name).SingleOrDefault();

    /// <summary>The oldest queued job, which is now running.</summary>
    public Job? Start() => database.Rows(
        $"UPDATE jobs SET state = '{Job.Running}', starts = starts + 1 WHERE number = (SELECT min(number) FROM jobs "
        + $"WHERE state = '{Job.Queued}') RETURNING id",
        row => row.GetString(0)) is [string id] ? Find(id) : null;

    /// <summary>Takes back a start that ended with the server, in good order.</summary>
    public void Postpone(string id) =>
        database.Run($"UPDATE jobs SET state = '{Job.Queued}', starts = starts - 1 WHERE id = $0 AND {IsOpen}", id);

    /// <summary>Ends a job, unless it has ended already.</summary>
    public void End(
        string id,
        string state,
        string? summary,
        string? messages,
        Dictionary<string, byte[]> results) => database.Together(() =>
        AddFiles(
            id,
            database.Run(
                $"UPDATE jobs SET state = $1, summary = $2, messages = $3 WHERE id = $0 AND {IsOpen}",
                id,
                state,
                summary,
                messages) > 0 ? results : []));

    private static Job Read(SqliteDataReader row) =>
        new(
            row.GetString(0),
            row.GetString(1),
            row.GetString(2),
            row.GetDateTimeOffset(3),
            JsonSerializer.Deserialize<Dictionary<string, string>>(row.GetString(4))!)
        {
            Summary = row[5] is string json ? JsonSerializer.Deserialize<JsonElement>(json) : null,
            Messages = (row[6] as string ?? "")
                .Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries),
        };

    private void AddFiles(string id, Dictionary<string, byte[]> files)
    {
        foreach ((string name, byte[] content) in files)
        {
            database.Run("INSERT INTO files VALUES ($0, $1, $2)", id, name, content);
        }
    }
}
