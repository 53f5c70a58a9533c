using System.Buffers;
using Exchange.Actors.Durability;
using Exchange.Actors.Journal;
using Exchange.Actors.Time;
using Exchange.Contracts.Amd;

namespace Exchange.Actors.MarketData;

/// <summary>Numbers and journals the day's messages, and keeps what they add up to. The messages themselves stay in the journal and not in memory.</summary>
/// <param name="send">Has messages sent once the batch is on disk.</param>
internal sealed class FeedStore(Batch batch, Action<FeedKind, byte[]> send)
{
    /// <summary>§5.9.3.</summary>
    private static readonly TimeSpan PublicDelay = TimeSpan.FromMinutes(15);

    private const uint Unnumbered = 0;
    private const int CheckpointEvery = 1_024;
    private const int MostBytesInRecord = 32 * 1024;

    private readonly ArrayBufferWriter<byte>[] _open = [new(), new()];
    private readonly uint[] _last = new uint[4];
    private readonly List<FeedCheckpoint> _checkpoints = [];
    private readonly Queue<MacHeld> _held = new();
    private readonly Dictionary<InstrumentId, Tape> _tapes = [];
    private Timestamp _dayStart;

    public DateOnly Day { get; private set; }

    public Timestamp DayEnd { get; private set; }

    /// <summary>What members have been told.</summary>
    public FeedMarket Market { get; } = new();

    /// <summary>What the public copy of the MaC feed has said.</summary>
    public FeedMarket Delayed { get; } = new();

    public Timestamp NextRelease => _held.TryPeek(out var next) ? next.Due : Timestamp.Never;

    public uint Last(FeedKind feed) => _last[(int)feed];

    public Tape TapeOf(InstrumentId instrument) => _tapes.TryGetValue(instrument, out var tape) ? tape : _tapes[instrument] = new Tape();

    public void Publish<T>(FeedKind feed, in T message) where T : struct, IAmdMessage<T>
    {
        Span<byte> bytes = stackalloc byte[byte.MaxValue];
        Publish(feed, bytes[..AmdCodec.Write(bytes, 0, message)]);
    }

    public void Publish(FeedKind feed, ReadOnlySpan<byte> message)
    {
        uint sequence = checked(Last(feed) + 1);
        if (feed == FeedKind.RealTime && sequence % CheckpointEvery == 1)
        {
            _checkpoints.Add(new FeedCheckpoint(sequence, batch.RowNumber));
            batch.Record(_checkpoints[^1]);
        }
        var open = _open[(int)feed];
        var numbered = open.GetSpan(message.Length)[..message.Length];
        message.CopyTo(numbered);
        AmdCodec.Number(numbered, sequence);
        open.Advance(message.Length);
        Apply(feed, numbered);
        batch.Workload.Node.FeedMessages++;
        if (open.WrittenCount >= MostBytesInRecord)
            Flush();
    }

    /// <summary>
    /// Keeps a Market at Close order for snapshots and the delayed view. AMD has its message on the snapshot feed
    /// alone, so it is journaled and delayed with the MaC feed's messages, but has no number and is not sent.
    /// </summary>
    public void Keep(in MacBookEntry entry)
    {
        var open = _open[(int)FeedKind.Mac];
        int start = open.WrittenCount;
        open.Add(entry, Unnumbered);
        Apply(FeedKind.Mac, open.WrittenSpan[start..]);
    }

    /// <summary>Adds what has been published to the batch. It must come before the batch is written, and before any record that rests on it.</summary>
    public void Flush()
    {
        for (var feed = FeedKind.RealTime; feed <= FeedKind.Mac; feed++)
        {
            if (_open[(int)feed] is not { WrittenCount: > 0 } open)
                continue;
            var published = new FeedPublished(Day, feed, batch.Now, open.WrittenSpan.ToArray());
            open.ResetWrittenCount();
            batch.Record(published);
            Hold(published);
            Send(feed, published.Messages);
        }
    }

    public void SendSnapshot(byte[] messages)
    {
        ref uint last = ref _last[(int)FeedKind.Snapshot];
        for (var rest = messages.AsSpan(); !rest.IsEmpty; rest = rest[rest[1]..])
            AmdCodec.Number(rest, ++last);
        batch.Record(new SnapshotSent(last));
        send(FeedKind.Snapshot, messages);
    }

    public void ReleaseDue()
    {
        while (NextRelease <= batch.Now)
        {
            batch.Record(new MacReleased(batch.Now));
            Send(FeedKind.MacPublic, Release());
        }
    }

    public object Replay(uint first, uint last) =>
        first == 0 || first > Last(FeedKind.RealTime) ? new ReplayRefused(ReplayCode.BadFirst)
        : last < first || last > Last(FeedKind.RealTime) ? new ReplayRefused(ReplayCode.BadLast)
        : new FeedReplay(Day, _checkpoints[(int)((first - 1) / CheckpointEvery)].Row, first, last);

    public void Apply(object @event)
    {
        switch (@event)
        {
            case FeedDayBegun begun:
                (Day, _dayStart, DayEnd) = (begun.Day, TradingDay.Start(begun.Day), TradingDay.End(begun.Day));
                Array.Clear(_last);
                _checkpoints.Clear();
                _held.Clear();
                _tapes.Clear();
                Market.Clear();
                Delayed.Clear();
                break;
            case FeedPublished published:
                ApplyAll(published.Feed, published.Messages);
                Hold(published);
                break;
            case MacReleased:
                Release();
                break;
            case SnapshotSent sent:
                _last[(int)FeedKind.Snapshot] = sent.Last;
                break;
            case FeedCheckpoint checkpoint:
                _checkpoints.Add(checkpoint);
                break;
            case BarRestated restated:
                TapeOf(restated.Instrument).Apply(restated);
                break;
            case FeedKept kept:
                ApplyAll(kept.Feed, kept.Messages);
                _last[(int)kept.Feed] = kept.Last;
                break;
            case MacHeld held:
                _held.Enqueue(held);
                break;
            case RecentKept recent:
                foreach (var message in new AmdMessages(recent.Messages))
                    TapeOf(recent.Instrument).Note(message);
                break;
        }
    }

    public IEnumerable<object> Snapshot() =>
    [
        new FeedKept(FeedKind.RealTime, Last(FeedKind.RealTime), Snapshots.Rebuilding(Market)),
        new FeedKept(FeedKind.Mac, Last(FeedKind.Mac), []),
        new FeedKept(FeedKind.MacPublic, Last(FeedKind.MacPublic), Snapshots.Rebuilding(Delayed)),
        new SnapshotSent(Last(FeedKind.Snapshot)),
        .. _checkpoints, .. _held, .. _tapes.SelectMany(tape => tape.Value.Snapshot(Day, tape.Key)),
    ];

    private void Send(FeedKind feed, byte[] messages)
    {
        if ((feed == FeedKind.RealTime ? messages : OnlyNumbered(messages)) is [_, ..] sent)
            send(feed, sent);
    }

    private static byte[] OnlyNumbered(byte[] messages)
    {
        var numbered = new ArrayBufferWriter<byte>();
        foreach (var message in new AmdMessages(messages))
        {
            if (AmdCodec.SequenceOf(message) != Unnumbered)
                numbered.Write(message);
        }
        return numbered.WrittenSpan.ToArray();
    }

    private void Hold(FeedPublished published)
    {
        if (published.Feed == FeedKind.Mac)
            _held.Enqueue(new MacHeld(published.Time + PublicDelay, published.Messages));
    }

    private byte[] Release()
    {
        byte[] messages = _held.Dequeue().Messages;
        ApplyAll(FeedKind.MacPublic, messages);
        return messages;
    }

    private void ApplyAll(FeedKind feed, byte[] messages)
    {
        foreach (var message in new AmdMessages(messages))
            Apply(feed, message);
    }

    private void Apply(FeedKind feed, ReadOnlySpan<byte> message)
    {
        if (AmdCodec.SequenceOf(message) is not Unnumbered and var sequence)
            _last[(int)feed] = sequence;
        var type = AmdCodec.TypeOf(message);
        // The MaC feed's other messages are copies of real-time ones.
        if (feed == FeedKind.Mac && type is not (AmdType.MacUpdate or AmdType.MacBookEntry))
            return;
        (feed == FeedKind.MacPublic ? Delayed : Market).Apply(message);
        if (feed != FeedKind.RealTime || type is not (AmdType.Trade or AmdType.TradeBust))
            return;
        var tape = TapeOf(AmdCodec.InstrumentOf(message));
        tape.Note(message);
        if (type == AmdType.Trade && AmdCodec.Read<Trade>(message) is var trade && trade.Time >= _dayStart)
            tape.Count(trade);
    }
}
