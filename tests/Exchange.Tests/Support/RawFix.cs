using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Exchange.Tests.Support;

/// <summary>
/// A member's FIX session over a bare socket, sharing no code with the product. Messages are text such as <c>35=D|11=a</c>.
/// Each one received is checked for its length, checksum, CompIDs and sequence number, and against the published dictionary.
/// </summary>
internal sealed class RawFix(Func<IPEndPoint> venue, string session, string password) : IDisposable
{
    private Socket _socket;
    private BufferedStream _input;
    private long? _due;

    /// <summary>The MsgSeqNum of the next message that does not give its own.</summary>
    public long Next { get; set; } = 1;

    /// <summary>The most that the venue allows, so that a node on real time sends no heartbeat that a slow test did not expect.</summary>
    public int HeartbeatSeconds { get; init; } = 120;

    public List<FixMessage> Received { get; } = [];

    /// <summary>Opens a new connection. The sequence numbers carry on.</summary>
    public RawFix Connect()
    {
        Dispose();
        _socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        _socket.Connect(venue());
        (_input, _due) = (new BufferedStream(new NetworkStream(_socket)), null);
        return this;
    }

    public string Logon(string fields = "") => FixText.Over($"35=A|98=0|108={HeartbeatSeconds}|554={password}", fields);

    public Task<FixMessage> LogOnAgainAsync(string reply = "35=A") => Connect().AskAsync(Logon(), reply);

    /// <summary>Sends a Logon on a new connection, which is closed with no message.</summary>
    public Task ExpectTurnedAwayAsync(string fields = "")
    {
        Connect().Send(Logon(fields));
        return ExpectClosedAsync();
    }

    /// <summary>The whole message. Header fields in the text replace the usual ones.</summary>
    public string Frame(string message)
    {
        var fields = message.Split('|').ToLookup(field => FixSchema.IsHeader(field.Split('=')[0]));
        long number = fields[true].Any(field => field.StartsWith("34=", StringComparison.Ordinal)) ? 0 : Next++;
        string usual = $"35=0|34={number}|49={session}|52={DateTime.UtcNow.ToString("yyyyMMdd-HH:mm:ss.fff", CultureInfo.InvariantCulture)}|56=EXCHANGE";
        return Seal(string.Join('|', fields[false].Prepend(FixText.Over(usual, string.Join('|', fields[true])))) + "|");
    }

    /// <summary>Puts BeginString, BodyLength and CheckSum round a body.</summary>
    public static string Seal(string body)
    {
        string start = $"8=FIX.4.2|9={body.Length}|{body}";
        return $"{start}10={start.Sum(c => c == '|' ? 1 : c) % 256:D3}|";
    }

    /// <summary>Sends the messages in one write.</summary>
    public void Send(params IEnumerable<string> messages) => SendRaw(string.Concat(messages.Select(Frame)));

    public void SendRaw(string text) => _socket.Send(Encoding.Latin1.GetBytes(text.Replace('|', '\u0001')));

    public Task<FixMessage> AskAsync(string message, params string[] replies)
    {
        Send(message);
        return ExpectAsync(replies);
    }

    /// <summary>The next messages match these patterns (see <see cref="FixMessage.Match"/>). Gives the last.</summary>
    public async Task<FixMessage> ExpectAsync(params string[] patterns)
    {
        foreach (string pattern in patterns)
            (await ReceiveAsync() ?? throw new IOException($"{session} was closed before {pattern}")).Match(pattern);
        return Received[^1];
    }

    /// <summary>Sends the messages, and reads on until the session has taken them all in. None may get a session-level reject.</summary>
    public async Task SendAndReadOnAsync(params string[] messages)
    {
        Send([.. messages, "35=1|112=sent"]);
        while ((await ReceiveAsync())[112] != "sent")
            Assert.NotEqual("3", Received[^1][35]);
    }

    public async Task ExpectClosedAsync() => Assert.Null(await ReceiveAsync());

    public async Task LogOutAsync()
    {
        await AskAsync("35=5", "35=5");
        await ExpectClosedAsync();
    }

    /// <summary>Hangs up without a Logout, and waits until the venue has noticed.</summary>
    public Task DropAsync()
    {
        _socket.Shutdown(SocketShutdown.Send);
        return ExpectClosedAsync();
    }

    /// <summary>The next message, or null once the venue has closed the connection.</summary>
    public async Task<FixMessage> ReceiveAsync()
    {
        using var timeout = new CancellationTokenSource(Wait.Limit);
        string text = await ReadAsync("8=FIX.4.2|9=".Length, timeout.Token);
        if (text.Length == 0)
            return null;
        int start = text.Length, length = 0;
        while ((text += await ReadAsync(1, timeout.Token)).Length > start++ && text[^1] != '|')
            length = length * 10 + text[^1] - '0';
        text += await ReadAsync(length + "10=000|".Length, timeout.Token);
        Assert.Equal(Seal(text[start..^7]), text);

        var message = new FixMessage(text).Match($"49=EXCHANGE|56={session}");
        FixSchema.Validate(message);
        if (message[43] != "Y")
        {
            Assert.True(message.Number == (_due ?? message.Number), $"{_due} was due: {message}");
            _due = message.Number + 1;
        }
        Received.Add(message);
        return message;
    }

    public void Dispose() => _socket?.Dispose();

    private async Task<string> ReadAsync(int count, CancellationToken stop)
    {
        byte[] bytes = new byte[count];
        try
        {
            return Encoding.Latin1.GetString(bytes, 0, await _input.ReadAtLeastAsync(bytes, count, throwOnEndOfStream: false, stop)).Replace('\u0001', '|');
        }
        catch (IOException reset) when (reset.InnerException is SocketException { SocketErrorCode: SocketError.ConnectionReset })
        {
            return "";
        }
        catch (OperationCanceledException)
        {
            throw new TimeoutException($"{session} heard nothing after {Received.LastOrDefault()}");
        }
    }
}
