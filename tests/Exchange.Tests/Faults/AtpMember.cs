using Exchange.Actors.Sessions;

namespace Exchange.Tests.Faults;

/// <summary>A member that trades over ATP, sharing no code with the product. A request's number is its sequence number, at whichever gateway.</summary>
internal sealed class AtpMember(string session, string password, Service[] gateways, Findings findings) : Line(session, gateways, findings), ITradingMember
{
    private const byte Beat = 0, Welcome = 2, Logout = 4, Added = 6, Cancelled = 8, Modified = 10, Trade = 11;

    private readonly List<(Request Request, byte[] Frame)> _sent = [];
    private readonly List<byte[]> _told = [];
    private readonly Dictionary<int, long> _filled = [];
    private readonly Dictionary<int, long> _quantities = [];
    private int _taken;

    public Blotter Blotter { get; } = new(session, findings);

    private int Due => _told.Count + 1;

    public void Send(Request request)
    {
        int type = request.Book switch { Book.Continuous => 1, Book.Aod => request.IsPeg ? 3 : 2, _ => 6 };
        string terms = FormattableString.Invariant($"seq={request.Id} qty={request.Quantity} price={request.Price ?? 0}");
        byte[] frame = AtpText.Encode(request.Verb switch
        {
            Verb.Enter => $"add {terms} security={Trader.IdOf(request.Symbol)} type={type} side={(request.IsBuy ? 1 : 2)}",
            Verb.Amend => $"modify {terms} ref={request.Order}",
            _ => $"cancel seq={request.Id} ref={request.Order}",
        });
        lock (Lock)
        {
            _sent.Add((request, frame));
            if (Gateway is not null)
                Write(frame);
        }
    }

    public int CancelledOnDisconnect(IReadOnlyList<object> journal) =>
        journal.OfType<MessageSent>().Count(sent => sent.Message.Span[2] == Cancelled && sent.Message.ToArray().Number("status") == 0x68);

    public bool HasHeard(IReadOnlyList<object> journal) => journal.OfType<MessageSent>().Last().Count < Due;

    public void Check(Func<IReadOnlyList<object>> journal)
    {
        string[] told;
        lock (Lock)
            told = [.. _told.Select((frame, index) => $"{index + 1}: {Convert.ToHexString(frame)}")];
        Findings.Compare($"{Session}'s messages", told, journal().OfType<MessageSent>().Select(sent => $"{sent.Count}: {Convert.ToHexString(sent.Message.Span)}"));
    }

    protected override int PortOf(NodeProcess node) => node.AtpPort;

    protected override void LogOn() =>
        Write(AtpText.Encode($"login seq={_sent.Count + 1} sender={Session} password={password} timeout={2 * Heartbeat.Seconds} expect={Due}"));

    protected override void Probe() => Write(AtpText.Encode($"heartbeat seq={_sent.Count + 1}"));

    protected override int Take(ReadOnlySpan<byte> input, Service gateway)
    {
        if (input.IsEmpty || input.Length < input[0])
            return 0;
        byte[] frame = input[..input[0]].ToArray();
        long number = frame.Number("seq");

        // The gateway is stopping, or the venue has yet to notice that the last connection has gone.
        if (IsRefused = frame[2] == Logout ? frame.Number("reason") == 2 : frame[2] == Welcome && frame.Number("result") == 1)
            return frame.Length;
        if (number != Due)
            Findings.Add(number < Due ? Harm.Duplicated : Harm.Lost, $"{Session} was told {AtpText.Describe(frame)} when {Due} was due");
        else if (frame[2] == Welcome && frame.Number("result") == 0)
            Resume((int)frame.Number("expect"), gateway);
        else if (frame[2] is Added or Cancelled or Modified or Trade)
            OnReport(frame);
        else if (frame[2] != Beat)
            Findings.Add(Harm.Other, $"{Session} was told {AtpText.Describe(frame)}");
        return frame.Length;
    }

    private void Resume(int expected, Service gateway)
    {
        if (expected <= _taken)
            Findings.Add(Harm.Lost, $"{Session} was asked for request {expected} again, after the venue had shown that it had {_taken}");
        (Gateway, _taken) = (gateway, expected - 1);
        foreach (var (_, frame) in _sent[_taken..])
            Write(frame);
    }

    private void OnReport(byte[] frame)
    {
        _told.Add(frame);
        int order = (int)frame.Number("ref");
        if (frame[2] == Trade)
        {
            Blotter.Filled(order, $"{frame.Number("trade")}/{frame.Number("side")}");
            if ((_filled[order] = _filled.GetValueOrDefault(order) + frame.Number("qty")) >= _quantities[order])
                Blotter.Ended(order);
            return;
        }

        long status = frame.Number("status");
        string reject = status switch { 0x8A => "halted", >= 0x80 and < 0xA0 => $"0x{status:X}", _ => null };
        if ((frame[2] == Added ? order : (int)frame.Number("request")) is > 0 and var id)
        {
            _taken = Math.Max(_taken, id);
            Blotter.Answered(id, reject);
            if (reject is null)
                _quantities[order] = _sent[id - 1].Request.Quantity;
        }

        if (status is (>= 0x60 and < 0x80) or 0xC2)
            Blotter.Ended(order);
    }
}
