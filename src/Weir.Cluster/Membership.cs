using System.Net;
using System.Reflection;
using Orleans.Configuration;
using StackExchange.Redis;

namespace Weir.Cluster;

/// <summary>The Redis server in which Orleans keeps the list of a cluster's workers.</summary>
internal sealed class Membership
{
    /// <summary>How long a server or a worker may take to accept a connection.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    /// <param name="text">HOST:PORT, perhaps with StackExchange.Redis's options after commas.</param>
    /// <param name="password">The password, unless the text has one.</param>
    /// <exception cref="ArgumentException">The text is not an address.</exception>
    public Membership(string text, string? password)
    {
        Options = ConfigurationOptions.Parse(
            text.StartsWith("redis://", StringComparison.Ordinal) ? text[8..].TrimEnd('/') : text);
        Options.SetDefaultPorts();
        Options.Password ??= password;
        (Options.ConnectTimeout, Options.ConnectRetry, Options.AbortOnConnectFail) =
            ((int)Patience.TotalMilliseconds, 1, true);
        Address = Options.EndPoints is [_, ..] ends
            ? string.Join(", ", ends.Select(end => end is DnsEndPoint named ? $"{named.Host}:{named.Port}" : $"{end}"))
            : throw new ArgumentException("It names no server.");
    }

    public ConfigurationOptions Options { get; }

    /// <summary>The server, without any password.</summary>
    public string Address { get; }

    /// <summary>Each version of Weir is a cluster of its own, since versions may differ in their results.</summary>
    public static void Name(ClusterOptions options) => (options.ServiceId, options.ClusterId) =
        ("weir", $"weir-{Assembly.GetExecutingAssembly().GetName().Version}");

    /// <summary>Fails now and plainly, where Orleans would keep trying.</summary>
    public async Task Reach(CancellationToken cancellation)
    {
        try
        {
            using ConnectionMultiplexer redis = await ConnectionMultiplexer.ConnectAsync(Options)
                .WaitAsync(2 * Patience, cancellation);
            await redis.GetDatabase().PingAsync();
        }
        catch (Exception error) when (error is RedisException or TimeoutException)
        {
            throw new ClusterException(error.Message.Contains("auth", StringComparison.OrdinalIgnoreCase)
                ? $"Redis at {Address} refuses the connection. Set WEIR_REDIS_PASSWORD to its password."
                : $"no Redis server answers at {Address}. Start one there, or give --cluster its address.");
        }
    }
}
