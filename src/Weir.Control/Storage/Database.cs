using Microsoft.Data.Sqlite;
using Weir.Formats;

namespace Weir.Control;

/// <summary>
/// The server's SQLite file. One server holds it at a time, and a statement is on disk when it returns.
/// </summary>
internal sealed class Database : IDisposable
{
    private const int Version = 1, Busy = 5;

    /// <summary>"Weir" in ASCII.</summary>
    private const int Application = 0x5765_6972;

    private const string Schema = """
        CREATE TABLE jobs (
            number INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, kind TEXT NOT NULL, options TEXT NOT NULL,
            state TEXT NOT NULL, created TEXT NOT NULL, starts INTEGER NOT NULL DEFAULT 0, summary TEXT, messages TEXT);
        CREATE TABLE files (
            job TEXT NOT NULL REFERENCES jobs (id) ON DELETE CASCADE, name TEXT NOT NULL, content BLOB NOT NULL,
            PRIMARY KEY (job, name));
        CREATE TABLE decisions (
            number INTEGER PRIMARY KEY, time TEXT NOT NULL, kind TEXT NOT NULL, flow TEXT, text TEXT NOT NULL,
            applied INTEGER NOT NULL, milliseconds REAL);
        CREATE TABLE pins (flow BLOB PRIMARY KEY, advert BLOB);
        """;

    private readonly Lock _lock = new();
    private readonly SqliteConnection _connection;

    /// <exception cref="InputException">It is in use, or is not a state file that this version knows.</exception>
    public Database(string path)
    {
        var settings = new SqliteConnectionStringBuilder
        {
            DataSource = path,
            Pooling = false,
            DefaultTimeout = 1,
            ForeignKeys = true,
        };
        _connection = new SqliteConnection(settings.ConnectionString);
        try
        {
            _connection.Open();
            Run("PRAGMA locking_mode = EXCLUSIVE; PRAGMA synchronous = FULL; BEGIN EXCLUSIVE");
            if (Number("SELECT count(*) FROM sqlite_schema") == 0)
            {
                Run($"{Schema} PRAGMA application_id = {Application}; PRAGMA user_version = {Version}");
            }

            Run("COMMIT");
            if (Number("PRAGMA application_id") != Application || Number("PRAGMA user_version") > Version)
            {
                throw new InputException($"{path}: this database is another program's, or a later version of Weir's.");
            }
        }
        catch (Exception error) when (error is SqliteException or InputException)
        {
            _connection.Dispose();
            string cause = error is SqliteException { SqliteErrorCode: Busy }
                ? "another server is using it. Give this one its own --state."
                : error.Message;
            throw error as InputException ?? new InputException($"{path}: {cause}", error);
        }
    }

    /// <summary>Runs statements, whose parameters are $0, $1 and so on. Returns the rows changed.</summary>
    public int Run(string sql, params object?[] values) => With(sql, values, command => command.ExecuteNonQuery());

    public long Number(string sql, params object?[] values) =>
        With(sql, values, command => (long)command.ExecuteScalar()!);

    public List<T> Rows<T>(
        string sql, Func<SqliteDataReader, T> read, params object?[] values) => With(sql, values, command =>
    {
        using SqliteDataReader reader = command.ExecuteReader();
        var rows = new List<T>();
        while (reader.Read())
        {
            rows.Add(read(reader));
        }

        return rows;
    });

    /// <summary>All of its statements take effect, or none.</summary>
    public void Together(Action statements)
    {
        lock (_lock)
        {
            using SqliteTransaction transaction = _connection.BeginTransaction();
            statements();
            transaction.Commit();
        }
    }

    public void Dispose() => _connection.Dispose();

    private T With<T>(string sql, object?[] values, Func<SqliteCommand, T> run)
    {
        lock (_lock)
        {
            using SqliteCommand command = _connection.CreateCommand();
            command.CommandText = sql;
            command.Parameters.AddRange(
                values.Select((value, at) => new SqliteParameter($"${at}", value ?? DBNull.Value)));
            return run(command);
        }
    }
}
