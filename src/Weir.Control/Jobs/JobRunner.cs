using System.ComponentModel;
using System.Diagnostics;
using Microsoft.Data.Sqlite;

namespace Weir.Control;

/// <summary>
/// Runs the queued jobs one at a time, each as a process of its own. So a job can be stopped at any point, and cannot
/// take the controller's memory.
/// </summary>
/// <param name="store">The jobs.</param>
/// <param name="folder">A folder of its own, which it empties.</param>
/// <param name="log">Is told of faults that are not a job's.</param>
internal sealed class JobRunner(JobStore store, string folder, Action<string> log) : IDisposable
{
    private readonly SemaphoreSlim _news = new(0);

    /// <summary>To be called when a job has been added or cancelled.</summary>
    public void Notify() => _news.Release();

    public async Task Run(CancellationToken stop)
    {
        store.Resume();
        while (!stop.IsCancellationRequested)
        {
            try
            {
                await (store.Start() is Job job ? Run(job, stop) : _news.WaitAsync(1000, stop));
            }
            catch (Exception error) when (error is SqliteException or OperationCanceledException)
            {
                await (stop.IsCancellationRequested ? Task.CompletedTask : Complain(error));
            }
        }
    }

    public void Dispose() => _news.Dispose();

    private Task Complain(Exception error)
    {
        log($"The state file cannot be written. {error.Message}");
        return Task.Delay(5000);
    }

    private async Task Run(Job job, CancellationToken stop)
    {
        try
        {
            Empty();
            JobKind kind = JobKind.All.Single(own => own.Name == job.Kind);
            await Supervise(
                job,
                Describe(job, kind, Directory.CreateDirectory(Path.Join(folder, Path.GetRandomFileName())).FullName),
                stop);
            Empty();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or Win32Exception
            or SqliteException)
        {
            store.End(job.Id, Job.Failed, null, $"error: {error.Message}", []);
        }
    }

    private void Empty()
    {
        if (Directory.Exists(folder))
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    private ProcessStartInfo Describe(Job job, JobKind kind, string own)
    {
        var files = new List<string>();
        foreach (string name in kind.Files)
        {
            if (store.File(job.Id, name) is byte[] content)
            {
                File.WriteAllBytes(Path.Join(own, name), content);
                files.Add(name);
            }
        }

        return new ProcessStartInfo(Programs.Weir[0], [Programs.Weir[1], .. kind.CommandLine(job, [.. files])])
        {
            WorkingDirectory = own,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = System.Text.Encoding.UTF8,
            StandardErrorEncoding = System.Text.Encoding.UTF8,
            Environment = { ["DOTNET_GCHeapHardLimit"] = $"{ServerLimits.JobBytes:x}" },
        };
    }

    private async Task Supervise(Job job, ProcessStartInfo start, CancellationToken stop)
    {
        using Process process = Process.Start(start)!;
        Task<string[]> output = Task.WhenAll(
            process.StandardOutput.ReadToEndAsync(CancellationToken.None),
            process.StandardError.ReadToEndAsync(CancellationToken.None));
        Task late = Task.Delay(TimeSpan.FromSeconds(JobKind.SecondsFor(job) + ServerLimits.Grace), stop);
        while (!output.IsCompleted && !late.IsCompleted && store.Find(job.Id)?.State == Job.Running)
        {
            await Task.WhenAny(output, late, _news.WaitAsync(1000, CancellationToken.None));
        }

        bool cut = !output.IsCompleted;
        if (cut)
        {
            process.Kill();
        }

        await process.WaitForExitAsync(CancellationToken.None);
        string[] printed = await output;
        FileInfo[] results =
        [
            .. new[] { Job.Result, Job.Report }.Select(name => new FileInfo(Path.Join(start.WorkingDirectory, name)))
            .Where(file => file.Exists),
        ];
        string? fault = cut ? $"error: it ran {ServerLimits.Grace} s past its time limit."
            : results.Any(file => file.Length > ServerLimits.ResultBytes)
                ? $"error: its result is over {ServerLimits.ResultBytes >> 20} MB. Use the command instead."
            : process.ExitCode is not (0 or 1 or 2) ? $"error: it ended with status {process.ExitCode}."
            : results.Length == 0 || !printed[0].StartsWith('{') ? printed[1] : null;

        // A Ctrl-C for the server reaches the job too, whose result is then not the one that was asked for.
        if (stop.IsCancellationRequested)
        {
            store.Postpone(job.Id);
        }
        else if (fault is not null)
        {
            store.End(job.Id, Job.Failed, null, fault, []);
        }
        else
        {
            store.End(
                job.Id,
                Job.Done,
                printed[0],
                printed[1],
                results.ToDictionary(file => file.Name, file => File.ReadAllBytes(file.FullName)));
        }
    }
}
