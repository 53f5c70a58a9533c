using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Threading.Channels;

namespace Exchange.Tests.Faults;

/// <summary>
/// A member's FIX engine, sharing no code with the product. It keeps its sequence numbers and what it sent, tries the gateways in turn,
/// recovers gaps in both directions, and hands on each application message once and in order.
/// </summary>
internal abstract class FixLine(string session, string password, Service[] gateways, Findings findings) : IAsyncDisposable
{
    private static readonly TimeSpan TestAfter = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan LogonPatience = TimeSpan.FromSeconds(12);
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(200);

    private readonly Lock _lock = new();
    private readonly CancellationTokenSource _stop = new();
    private readonly List<(string Type, string Body, string Time)> _sent = [];
    private readonly List<FixMessage> _told = [];
    private readonly SortedDictionary<long, FixMessage> _ahead = [];
    private Channel<string> _output;
    private CancellationTokenSource _hangUp;
    private Service _next;
    private Task _running;
    private long _lastHeard;
    private long _askedUpTo;
    private long _highest;
    private bool _isRefused;

    public string Session => session;

    public Service Gateway { get; private set; }

    public int Disconnects { get; private set; }

    public bool StaysAway { get; set; }

    protected long Due { get; private set; } = 1;

    protected Findings Findings => findings;

    public void MoveTo(Service gateway)
    {
        if (Gateway == gateway)
            return;
        _next = gateway;
        _hangUp?.Cancel();
        _running ??= Task.Run(RunAsync);
    }

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await (_running ?? Task.CompletedTask);
    }

    protected abstract void OnApplication(FixMessage message);

    /// <summary>Every message so far that had a sequence number, repeats included.</summary>
    protected FixMessage[] Told()
    {
        lock (_lock)
            return [.. _told];
    }

    protected void Send(string type, string body)
    {
        lock (_lock)
        {
            _sent.Add((type, body, Now()));
            if (Gateway is not null || type == "A")
                Write(type, _sent.Count, body);
        }
    }

    private static string Now() => DateTime.UtcNow.ToString("yyyyMMdd-HH:mm:ss.fff", CultureInfo.InvariantCulture);

    private void Write(string type, long number, string body) => _output.Writer.TryWrite(RawFix.Seal($"35={type}|34={number}|49={session}|52={Now()}|56=EXCHANGE|{body}|"));

    private async Task RunAsync()
    {
        for (; !_stop.IsCancellationRequested; await Task.Delay(_isRefused ? TestAfter : Pause))
        {
            if (StaysAway)
                continue;
            var gateway = _next;
            _next = gateways[(Array.IndexOf(gateways, gateway) + 1) % gateways.Length];
            try
            {
                await ConnectAsync(gateway);
            }
            catch (Exception failure)
            {
                if (failure is not (IOException or SocketException or OperationCanceledException))
                    findings.Add(Harm.Other, $"{session}: {failure}");
            }

            lock (_lock)
            {
                Disconnects += Gateway is null ? 0 : 1;
                (Gateway, _askedUpTo) = (null, 0);
                _ahead.Clear();
            }
        }
    }

    private async Task ConnectAsync(Service gateway)
    {
        var hangUp = _hangUp = CancellationTokenSource.CreateLinkedTokenSource(_stop.Token);
        using var socket = new TcpClient(AddressFamily.InterNetwork) { NoDelay = true };
        await socket.ConnectAsync(IPAddress.Loopback, gateway.Node.FixPort, hangUp.Token);
        (_output, _lastHeard) = (Channel.CreateUnbounded<string>(), Stopwatch.GetTimestamp());
        Send("A", $"98=0|108={Heartbeat.Seconds}|554={password}");
        Task[] parts = [ReadAsync(socket.GetStream(), gateway, hangUp.Token), WriteAsync(socket.GetStream(), hangUp.Token), WatchAsync(hangUp.Token)];
        await Task.WhenAny(parts);
        await hangUp.CancelAsync();
        await Task.WhenAll(parts);
    }

    private async Task WatchAsync(CancellationToken stop)
    {
        for (; Stopwatch.GetElapsedTime(_lastHeard) is var silence && silence < (Gateway is null ? LogonPatience : Heartbeat); await Task.Delay(Pause, stop))
        {
            if (silence > TestAfter && Gateway is not null)
                Send("1", "112=there");
        }
    }

    private async Task WriteAsync(NetworkStream stream, CancellationToken stop)
    {
        await foreach (string message in _output.Reader.ReadAllAsync(stop))
            await stream.WriteAsync(Encoding.Latin1.GetBytes(message.Replace('|', '\u0001')), stop);
    }

    private async Task ReadAsync(NetworkStream stream, Service gateway, CancellationToken stop)
    {
        byte[] bytes = new byte[8192];
        for (string text = ""; await stream.ReadAsync(bytes, stop) is > 0 and var count;)
        {
            _lastHeard = Stopwatch.GetTimestamp();
            text += Encoding.Latin1.GetString(bytes, 0, count).Replace('\u0001', '|');
            for (; text.IndexOf("|10=", StringComparison.Ordinal) is >= 0 and var at && at + "|10=000|".Length is var end && end <= text.Length; text = text[end..])
            {
                lock (_lock)
                    Receive(new FixMessage(text[..end]), gateway);
            }
        }
    }

    private void Receive(FixMessage message, Service gateway)
    {
        // A refusal stands outside the sequence.
        if (_isRefused = Gateway is null && message[35] == "5" && message.Number == 1)
            return;
        Gateway = gateway;
        _told.Add(message);
        if (message[43] != "Y")
        {
            if (message.Number <= _highest)
                findings.Add(Harm.Duplicated, $"{session} had a number again that it had seen before: {message}");
            _highest = message.Number;
        }

        if (message[35] == "2")
            Resend(int.Parse(message[7], CultureInfo.InvariantCulture));
        if (message[35] == "1")
            Send("0", $"112={message[112]}");
        if (message.Number >= Due)
            _ahead[message.Number] = message;
        while (_ahead.Remove(Due, out var next))
        {
            Due = next[35] == "4" ? long.Parse(next[36], CultureInfo.InvariantCulture) : Due + 1;
            if (next[35] is not ("0" or "1" or "2" or "4" or "5" or "A"))
                OnApplication(next);
        }

        if (message.Number > Due && Due > _askedUpTo)
            Send("2", $"7={Due}|16={_askedUpTo = message.Number}");
    }

    private void Resend(int first)
    {
        for (int number = first; number <= _sent.Count; number++)
        {
            var (type, body, time) = _sent[number - 1];
            bool isAdmin = type is "0" or "1" or "2" or "A";
            Write(isAdmin ? "4" : type, number, $"43=Y|122={time}|{(isAdmin ? $"123=Y|36={number + 1}" : body)}");
        }
    }
}
