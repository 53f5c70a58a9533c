using System.Globalization;
using System.Text;
using Exchange.Actors.Sessions;

namespace Exchange.Tests.Faults;

/// <summary>
/// A member's FIX engine, sharing no code with the product. It keeps its sequence numbers and what it sent,
/// recovers gaps in both directions, and hands on each application message once and in order.
/// </summary>
internal abstract class FixLine(string session, string password, Service[] gateways, Findings findings) : Line(session, gateways, findings), IMember
{
    private readonly List<(string Type, string Body, string Time)> _sent = [];
    private readonly List<FixMessage> _told = [];
    private readonly SortedDictionary<long, FixMessage> _ahead = [];
    private long _due = 1;
    private long _askedUpTo;
    private long _highest;

    public bool HasHeard(IReadOnlyList<object> journal) => journal.OfType<MessageSent>().LastOrDefault(sent => !sent.Message.IsEmpty).Count < _due;

    // The journal has only the number of a message that is not resent, such as a Heartbeat.
    public void Check(Func<IReadOnlyList<object>> journal)
    {
        FixMessage[] heard;
        lock (Lock)
            heard = [.. _told];
        var stored = journal().OfType<MessageSent>().ToDictionary(sent => sent.Count, sent => Encoding.Latin1.GetString(sent.Message.Span).Replace('\u0001', '|'));
        foreach (var told in heard)
        {
            bool isSame = stored.TryGetValue(told.Number, out string text) && (
                told[35] is "0" or "1" or "2" or "4" or "5" or "A" ? text == ""
                : told[43] == "Y" ? new FixMessage(text) is var first && first.Content == told.Content && first[52] == told[122]
                : text == told.ToString());
            if (!isSame)
                Findings.Add(Harm.Lost, $"{Session} was told {told}, but the journal has {text}");
        }

        foreach (long number in stored.Where(sent => sent.Value != "").Select(sent => sent.Key).Except(heard.Select(told => told.Number)))
            Findings.Add(Harm.Lost, $"{Session} was never told {stored[number]}");
    }

    protected abstract void OnApplication(FixMessage message);

    protected override int PortOf(NodeProcess node) => node.FixPort;

    protected override void LogOn()
    {
        // Most refusals have no message, so a logon counts as refused until it is answered.
        IsRefused = true;
        _askedUpTo = 0;
        _ahead.Clear();
        Send("A", $"98=0|108={Heartbeat.Seconds}|554={password}");
    }

    protected override void Probe() => Send("1", "112=there");

    protected override int Take(ReadOnlySpan<byte> input, Service gateway)
    {
        int at = input.IndexOf("\u000110="u8), end = at + "|10=000|".Length;
        if (at < 0 || end > input.Length)
            return 0;
        Receive(new FixMessage(Encoding.Latin1.GetString(input[..end]).Replace('\u0001', '|')), gateway);
        return end;
    }

    protected void Send(string type, string body)
    {
        lock (Lock)
        {
            _sent.Add((type, body, Now()));
            if (Gateway is not null || type == "A")
                Write(type, _sent.Count, body);
        }
    }

    private static string Now() => DateTime.UtcNow.ToString("yyyyMMdd-HH:mm:ss.fff", CultureInfo.InvariantCulture);

    private void Write(string type, long number, string body) =>
        Write(Encoding.Latin1.GetBytes(RawFix.Seal($"35={type}|34={number}|49={Session}|52={Now()}|56=EXCHANGE|{body}|").Replace('|', '\u0001')));

    private void Receive(FixMessage message, Service gateway)
    {
        // The number of a refusal is gap-filled after the next logon.
        if (IsRefused = Gateway is null && message[35] == "5")
            return;
        Gateway = gateway;
        _told.Add(message);
        if (message[43] != "Y")
        {
            if (message.Number <= _highest)
                Findings.Add(Harm.Duplicated, $"{Session} had a number again that it had seen before: {message}");
            _highest = message.Number;
        }

        if (message[35] == "2")
            Resend(int.Parse(message[7], CultureInfo.InvariantCulture));
        if (message[35] == "1")
            Send("0", $"112={message[112]}");
        if (message.Number >= _due)
            _ahead[message.Number] = message;
        while (_ahead.Remove(_due, out var next))
        {
            _due = next[35] == "4" ? long.Parse(next[36], CultureInfo.InvariantCulture) : _due + 1;
            if (next[35] is not ("0" or "1" or "2" or "4" or "5" or "A"))
                OnApplication(next);
        }

        if (message.Number > _due && _due > _askedUpTo)
            Send("2", $"7={_due}|16={_askedUpTo = message.Number}");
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
