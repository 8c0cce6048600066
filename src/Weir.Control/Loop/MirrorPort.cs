using System.Net;
using System.Net.Sockets;

namespace Weir.Control;

/// <summary>A Linux packet socket that gets every frame on one interface, as packet(7) describes.</summary>
internal sealed class MirrorPort(int index) : EndPoint
{
    private const int PacketLevel = 263, AddMembership = 1, Promiscuous = 1, AddressSize = 20;
    private const byte AllProtocols = 3;

    public override AddressFamily AddressFamily => AddressFamily.Packet;

    public static Socket Open(string name)
    {
        int index = OperatingSystem.IsLinux()
            ? Namespaces.IndexOfInterface(name)
            : throw new IOException($"mirror {name}: mirror ports need Linux.");
        var port =
            new MirrorPort(index > 0 ? index : throw new IOException($"mirror {name}: there is no such interface."));
        var socket = new Socket(AddressFamily.Packet, SocketType.Raw, ProtocolType.Unspecified);
        socket.Bind(port);
        socket.SetRawSocketOption(
            PacketLevel,
            AddMembership,
            [.. BitConverter.GetBytes(index), .. BitConverter.GetBytes((short)Promiscuous), .. new byte[10]]);
        return socket;
    }

    public override SocketAddress Serialize()
    {
        var address = new SocketAddress(AddressFamily.Packet, AddressSize) { [3] = AllProtocols };
        BitConverter.TryWriteBytes(address.Buffer.Span[4..], index);
        return address;
    }

    public override EndPoint Create(SocketAddress socketAddress) => this;
}
