using System.Net;
using System.Net.Sockets;
using Weir.Telemetry;

namespace Weir.Control;

/// <summary>
/// The API of FRR's ospfd, on loopback. Requests and their replies use one connection. For its notices, ospfd makes
/// another, back to the next port up.
/// </summary>
internal sealed class OspfdConnection : IDisposable
{
    public const int Port = 2607;

    private const byte RegisterType = 1, RegisterEvents = 3, SendDatabase = 4, OriginateLsa = 5, DeleteLsa = 6;
    private const byte Reply = 10, Updated = 12, Deleted = 13;
    private const int Version = 1, Patience = 5000;

    /// <summary>Every type of LSA in any area: from any router, and from this one.</summary>
    private const uint Everything = 0xffff_0200, OwnOnly = 0xffff_0100;

    private readonly Socket _requests = NewSocket();
    private readonly Socket _notices;
    private readonly Quad _area;
    private readonly byte _opaqueType;
    private uint _sequence;

    /// <exception cref="IOException">ospfd is not there, or refuses.</exception>
    public OspfdConnection(Quad area, byte opaqueType)
    {
        (_area, _opaqueType) = (area, opaqueType);
        try
        {
            using Socket listener = ListenAbove(ref _requests);
            _requests.Connect(IPAddress.Loopback, Port);
            _notices = listener.Poll(TimeSpan.FromMilliseconds(Patience), SelectMode.SelectRead)
                ? listener.Accept()
                : throw new IOException("it did not connect back");
            _notices.ReceiveTimeout = Patience;
            if (!Request(RegisterType, ((uint)Lsa.AreaOpaque << 24) | ((uint)opaqueType << 16)))
            {
                throw new IOException($"another program there already originates opaque type {opaqueType}");
            }

            Request(RegisterEvents, Everything);
            Request(SendDatabase, Everything);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>False if ospfd cannot yet, as before it has a neighbour.</summary>
    public bool Originate(uint id, uint[] body) =>
        Request(
            OriginateLsa,
            [
                0, _area.Number, Lsa.AreaOpaque, ((uint)_opaqueType << 24) | id, 0, 0,
                (uint)(Lsa.Header + (4 * body.Length)), .. body,
            ]);

    public void Delete(uint id) =>
        Request(DeleteLsa, _area.Number, ((uint)Lsa.AreaOpaque << 24) | ((uint)_opaqueType << 16), id);

    /// <summary>Asks for notices of this router's own LSAs. ospfd sends none by itself when it withdraws one.</summary>
    public void AskForOwn() => Request(SendDatabase, OwnOnly);

    /// <summary>The next notice about the area's LSAs, or null if none comes in time.</summary>
    public Notice? Next(TimeSpan wait)
    {
        const int Head = 12;
        for (; _notices.Poll(wait, SelectMode.SelectRead); wait = TimeSpan.Zero)
        {
            if (Receive(_notices) is (var type and (Updated or Deleted), { Length: >= Head } body)
                && NetworkOrder.U32(body, 4) == _area.Number)
            {
                return new Notice(Lsa.Read(body.AsSpan(Head)), IsOwn: body[8] != 0, IsGone: type == Deleted);
            }
        }

        return null;
    }

    public void Dispose()
    {
        _requests.Dispose();
        _notices?.Dispose();
    }

    private static Socket NewSocket() => new(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp)
    {
        NoDelay = true,
        ReceiveTimeout = Patience,
        SendTimeout = Patience,
    };

    /// <summary>Binds a socket to a free port whose neighbour is free too, and listens on that.</summary>
    private static Socket ListenAbove(ref Socket requests)
    {
        for (int tries = 1; ; tries++)
        {
            Socket listener = NewSocket();
            try
            {
                requests.Bind(new IPEndPoint(IPAddress.Loopback, 0));
                listener.Bind(
                    new IPEndPoint(IPAddress.Loopback, (ushort)(((IPEndPoint)requests.LocalEndPoint!).Port + 1)));
                listener.Listen();
                return listener;
            }
            catch (SocketException) when (tries < 20)
            {
                listener.Dispose();
                requests.Dispose();
                requests = NewSocket();
            }
        }
    }

    private static (byte Type, byte[] Body) Receive(Socket socket)
    {
        using var stream = new NetworkStream(socket);
        byte[] header = new byte[8];
        stream.ReadExactly(header);
        byte[] body = new byte[NetworkOrder.U16(header, 2)];
        stream.ReadExactly(body);
        return header[0] == Version
            ? (header[1], body)
            : throw new IOException($"it speaks version {header[0]} of its API");
    }

    private bool Request(byte type, params ReadOnlySpan<uint> body)
    {
        _requests.Send(
            Words.Write([(Version << 24) | ((uint)type << 16) | (uint)(4 * body.Length), ++_sequence, .. body]));
        return Receive(_requests) is (Reply, [0, ..]);
    }
}

/// <summary>News of an LSA, which is null if it is malformed.</summary>
internal sealed record Notice(Lsa? Lsa, bool IsOwn, bool IsGone);
