using System.Net;
using System.Net.Sockets;
using Exchange.Contracts.Atp;

namespace Exchange.Benchmarks.Rig;

/// <summary>One ATP session over a blocking socket. It keeps its numbers from one login to the next.</summary>
internal sealed class AtpLine(int session) : IDisposable
{
    private const int PatienceMilliseconds = 120_000;

    private readonly byte[] _buffer = new byte[256 * 1024];
    private Socket? _socket;
    private int _start;
    private int _end;
    private uint _nextReport = 1;

    private Socket Socket => _socket ?? throw new InvalidOperationException("It has not logged in.");

    /// <summary>Gives the number of its next request.</summary>
    public uint LogIn(int port)
    {
        Dispose();
        _socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true, ReceiveTimeout = PatienceMilliseconds };
        _socket.Connect(IPAddress.Loopback, port);
        (_start, _end) = (0, 0);
        var response = AtpLoginResponse.Read(Ask(new AtpLogin($"ATP-{session}", BenchVenue.Password, InactivitySeconds: 0, _nextReport), AtpMessageType.LoginResponse));
        Repo.Require(response.Result == AtpLoginResult.Accepted, $"The login was refused: {response.Result}");
        return response.NextExpected;
    }

    /// <summary>That cancels its orders.</summary>
    public void LogOut() => Ask(new AtpLogoutRequest(), AtpMessageType.Logout);

    public void Send(ReadOnlySpan<byte> frames) => Socket.Send(frames);

    /// <summary>The next message, which is good until the one after it is read.</summary>
    public ReadOnlySpan<byte> Read()
    {
        int length;
        while ((length = AtpFrame.Measure(_buffer.AsSpan(_start.._end), out _)) == 0)
        {
            _buffer.AsSpan(_start.._end).CopyTo(_buffer);
            (_start, _end) = (0, _end - _start);
            int read = Socket.Receive(_buffer.AsSpan(_end));
            Repo.Require(read > 0, "The venue closed the connection");
            _end += read;
        }
        var frame = _buffer.AsSpan(_start, length);
        _start += length;
        if (AtpFrame.TypeOf(frame) is not (AtpMessageType.Heartbeat or AtpMessageType.LoginResponse or AtpMessageType.Logout))
            Repo.Require(AtpFrame.NumberOf(frame) == _nextReport++, "The venue's sequence numbers have a gap");
        return frame;
    }

    public void Dispose() => _socket?.Dispose();

    private ReadOnlySpan<byte> Ask<T>(in T message, AtpMessageType answer) where T : struct, IAtpMessage
    {
        Span<byte> request = stackalloc byte[AtpFrame.MaxBytes];
        Send(request[..AtpFrame.Write(request, 1, message)]);
        while (true)
        {
            var frame = Read();
            if (AtpFrame.TypeOf(frame) == answer)
                return frame;
        }
    }
}
