using Microsoft.Extensions.Hosting;

namespace Weir.Cluster;

/// <summary>Leaves Ctrl-C to the command, where a host would take it.</summary>
internal sealed class NoSignals : IHostLifetime
{
    public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
