using System.Net;
using System.Net.Sockets;
using Weir.Formats;
using Weir.Telemetry;

namespace Weir.Control;

/// <summary>Thirty-two bits written as a dotted quad: an IPv4 address, a router ID or an area.</summary>
internal readonly record struct Quad(uint Number)
{
    public IPAddress Address => Telemetry.Address.V4(Number).ToIPAddress();

    public static Quad Of(IPAddress address) => new(NetworkOrder.U32(address.GetAddressBytes(), 0));

    public static Quad? Parse(string text) =>
        Addresses.Parse(text) is { AddressFamily: AddressFamily.InterNetwork } address ? Of(address) : null;

    /// <summary>An area may also be written as one number.</summary>
    public static Quad? ParseArea(string text) => uint.TryParse(text, null, out uint number)
        ? new Quad(number)
        : Parse(text);

    public override string ToString() => Address.ToString();
}
