using System.Diagnostics;
using Spectre.Console;

namespace Weir.Cli;

/// <summary>
/// Shows a search closing its gap. It draws from a thread of its own, and only once the search has run long enough
/// to be worth watching, so a quick plan never pays for loading the drawing code.
/// </summary>
internal sealed class ProgressBar : IProgress<PlanProgress>, IDisposable
{
    private const int QuietMilliseconds = 400;
    private const int FrameMilliseconds = 100;

    private readonly TextWriter _screen;
    private readonly double _gap;
    private readonly TimeSpan? _limit;
    private readonly Func<double, string> _describe;
    private readonly long _start = Stopwatch.GetTimestamp();
    private readonly ManualResetEventSlim _done = new();
    private readonly Thread _painter;
    private volatile Standing? _standing;

    /// <param name="screen">Where to draw.</param>
    /// <param name="gap">The gap to reach.</param>
    /// <param name="limit">The time limit, if any.</param>
    /// <param name="describe">Puts a value into words.</param>
    public ProgressBar(TextWriter screen, double gap, TimeSpan? limit, Func<double, string> describe)
    {
        (_screen, _gap, _limit, _describe) = (screen, gap, limit, describe);
        _painter = new Thread(() =>
        {
            if (!_done.Wait(QuietMilliseconds))
            {
                Paint();
            }
        });
        _painter.Start();
    }

    public void Report(PlanProgress value) => _standing = new Standing(value.Value, value.Gap);

    public void Dispose()
    {
        _done.Set();
        _painter.Join();
        _done.Dispose();
    }

    /// <summary>Each tenfold cut in the gap takes about as long as the last, so the bar counts those.</summary>
    private double Fraction(double gap, TimeSpan elapsed)
    {
        double closed = Math.Log(Math.Max(gap, 1e-300)) / Math.Log(Math.Max(_gap, 1e-11));
        double spent = _limit is { Ticks: > 0 } limit ? elapsed / limit : 0;
        return Math.Clamp(Math.Max(closed, spent), 0, 0.99);
    }

    private void Paint()
    {
        IAnsiConsole console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new Screen(_screen),
            Interactive = InteractionSupport.Yes,
        });
        if (!console.Profile.Capabilities.Ansi)
        {
            return;
        }

        console.Progress()
            .AutoRefresh(false)
            .AutoClear(true)
            .Columns(new ProgressBarColumn { Width = 20 }, new TaskDescriptionColumn { Alignment = Justify.Left })
            .Start(frame =>
            {
                ProgressTask task = frame.AddTask("Planning", maxValue: 1);
                do
                {
                    Update(task);
                    frame.Refresh();
                }
                while (!_done.Wait(FrameMilliseconds));
            });
    }

    private void Update(ProgressTask task)
    {
        TimeSpan elapsed = Stopwatch.GetElapsedTime(_start);
        Standing? now = _standing;
        task.Value = Fraction(now?.Gap ?? 1, elapsed);
        task.Description = $"{elapsed.TotalSeconds:F0} s, " + (now is null
            ? "solving"
            : $"{_describe(now.Value)}, gap {Figures.Gap(now.Gap)}")
            + ". Ctrl-C keeps the best.";
    }

    private sealed record Standing(double Value, double Gap);

    /// <summary>Spectre takes any writer but the console's own for a file, and would not draw on it.</summary>
    private sealed class Screen(TextWriter writer) : IAnsiConsoleOutput
    {
        public TextWriter Writer => writer;

        public bool IsTerminal => true;

        public int Width => Console.IsOutputRedirected || Console.WindowWidth <= 0 ? 80 : Console.WindowWidth;

        public int Height => 24;

        public void SetEncoding(System.Text.Encoding encoding)
        {
        }
    }
}
