using System.Runtime.InteropServices;

namespace Weir.Cli;

/// <summary>While it lives, a first Ctrl-C or SIGTERM asks the work to wind up. A second ends the process.</summary>
internal sealed class Interrupt : IDisposable
{
    private readonly CancellationTokenSource _source;
    private readonly PosixSignalRegistration[] _signals;

    public Interrupt(Terminal terminal, CancellationToken cancellation)
    {
        _source = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        Token = _source.Token;
        _signals = terminal.OwnsProcess ? [Catch(PosixSignal.SIGINT), Catch(PosixSignal.SIGTERM)] : [];
    }

    public CancellationToken Token { get; }

    public void Dispose()
    {
        Array.ForEach(_signals, signal => signal.Dispose());
        _source.Dispose();
    }

    private PosixSignalRegistration Catch(PosixSignal signal) => PosixSignalRegistration.Create(signal, context =>
    {
        context.Cancel = !Token.IsCancellationRequested;
        try
        {
            _source.Cancel();
        }
        catch (ObjectDisposedException)
        {
            // The signal came just as the work ended.
        }
    });
}
