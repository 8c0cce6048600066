using System.Net;
using System.Security.Cryptography.X509Certificates;

namespace Weir.Control;

/// <summary>How to serve.</summary>
/// <param name="Urls">Where to listen. Each host is an IP address or localhost.</param>
/// <param name="StatePath">The SQLite file.</param>
internal sealed record ServerOptions(Uri[] Urls, string StatePath)
{
    public const string UsualUrl = "http://127.0.0.1:8377";

    public string? Token { get; init; }

    /// <summary>The server's certificate with its key, and then any that lead from it towards a root.</summary>
    public X509Certificate2Collection? Certificates { get; init; }

    /// <summary>Without one it only runs jobs.</summary>
    public ControlConfig? Config { get; init; }

    public bool Applies { get; init; }

    public bool IsLoopbackOnly => Array.TrueForAll(Urls, url => IsLoopback(url.Host));

    public static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
            || (IPAddress.TryParse(host, out IPAddress? address) && IPAddress.IsLoopback(address));
}
