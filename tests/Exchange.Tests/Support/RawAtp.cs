using System.Net;
using System.Net.Sockets;

namespace Exchange.Tests.Support;

/// <summary>A member's ATP session over a bare socket, in the words of <see cref="AtpText"/>. It checks that the venue's numbers have no gap.</summary>
internal sealed class RawAtp(Func<IPEndPoint> venue, string session, string password) : IDisposable
{
    private Socket _socket;
    private BufferedStream _input;

    /// <summary>The number of the next business message that does not give its own.</summary>
    public long Next { get; set; } = 1;

    /// <summary>The number of the venue's next business message.</summary>
    public long Expected { get; set; } = 1;

    public List<byte[]> Received { get; } = [];

    public RawAtp Connect()
    {
        Dispose();
        _socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true, ReceiveBufferSize = 16 * 1024 };
        _socket.Connect(venue());
        _input = new BufferedStream(new NetworkStream(_socket));
        return this;
    }

    public string Login(string fields = "") => $"login sender={session} password={password} expect={Expected} {fields}";

    /// <summary>Connects and logs in. The messages that it has missed must match these patterns.</summary>
    public async Task<RawAtp> LogInAsync(params string[] missed)
    {
        await Connect().AskAsync(Login(), missed);
        await ExpectAsync($"welcome result=0 seq={Expected} expect={Next}");
        return this;
    }

    public byte[] Frame(string message)
    {
        if (message.Contains(" seq=", StringComparison.Ordinal))
            return AtpText.Encode(message);
        byte[] frame = AtpText.Encode($"{message} seq={Next}");
        Next += frame[2] > 4 ? 1 : 0;
        return frame;
    }

    /// <summary>Sends the messages in one write.</summary>
    public void Send(params IEnumerable<string> messages) => SendRaw([.. messages.SelectMany(Frame)]);

    public void SendRaw(byte[] bytes) => _socket.Send(bytes);

    public Task<byte[]> AskAsync(string message, params string[] replies)
    {
        Send(message);
        return ExpectAsync(replies);
    }

    /// <summary>The next messages match these patterns. Gives the first.</summary>
    public async Task<byte[]> ExpectAsync(params string[] patterns)
    {
        byte[] first = null;
        foreach (string pattern in patterns)
        {
            byte[] frame = (await ReceiveAsync() ?? throw new IOException($"{session} was closed before {pattern}")).Match(pattern);
            first ??= frame;
        }
        return first;
    }

    /// <summary>These messages come, and then the connection is closed.</summary>
    public async Task ExpectEndAsync(params string[] patterns)
    {
        await ExpectAsync(patterns);
        Assert.Null(await ReceiveAsync() is { } more ? AtpText.Describe(more) : null);
    }

    /// <summary>Hangs up without a word, and waits until the venue has noticed.</summary>
    public Task DropAsync()
    {
        _socket.Shutdown(SocketShutdown.Send);
        return ExpectEndAsync();
    }

    /// <summary>The next message, or null once the venue has closed the connection.</summary>
    public async Task<byte[]> ReceiveAsync()
    {
        using var timeout = new CancellationTokenSource(Wait.Limit);
        byte[] frame = new byte[256];
        try
        {
            await _input.ReadExactlyAsync(frame.AsMemory(0, 2), timeout.Token);
            await _input.ReadExactlyAsync(frame.AsMemory(2, BitConverter.ToUInt16(frame) - 2), timeout.Token);
        }
        catch (IOException)
        {
            return null;
        }
        frame = frame[..frame[0]];
        if (frame[2] > 4)
        {
            Assert.Equal(Expected++, BitConverter.ToUInt32(frame, 3));
            Received.Add(frame);
        }
        return frame;
    }

    public void Dispose() => _socket?.Dispose();
}
