using Exchange.Actors.Durability;
using Exchange.Actors.Journal;
using MessagePack;

namespace Exchange.Actors.Sessions;

/// <summary>A message took the next outbound number.</summary>
/// <param name="Count">How many the session has ever sent, this one included. Unlike its sequence number it is never reset.</param>
/// <param name="Message">Empty for one that a resend replaces with a gap fill.</param>
[Stored(90), MessagePackObject]
internal readonly record struct MessageSent([property: Key(0)] long Count, [property: Key(1)] ReadOnlyMemory<byte> Message);

/// <param name="HasReadAll">The member is known to have every report so far.</param>
[Stored(91), MessagePackObject]
internal readonly record struct InboundExpected(
    [property: Key(0)] long NextInbound, [property: Key(1)] bool HasReadAll = false);

/// <summary>Both directions start again at 1, after this many messages sent.</summary>
[Stored(92), MessagePackObject]
internal readonly record struct SequenceReset([property: Key(0)] long Count);

/// <summary>The journal row that holds a message, so that a resend need not read from the start.</summary>
[Stored(93), MessagePackObject]
internal readonly record struct SentCheckpoint([property: Key(0)] long Count, [property: Key(1)] long Row);

/// <summary>A session's sequence numbers. The messages themselves stay in the journal and not in memory.</summary>
internal sealed class SentStore(Batch batch)
{
    private const int CheckpointEvery = 1_024;

    private readonly List<SentCheckpoint> _checkpoints = [];
    private long _countAtReset;
    private long _lastReportRow;
    private long _journaledInbound = 1;

    public long Count { get; private set; }

    public long NextOutbound => Count - _countAtReset + 1;

    /// <summary>It reaches the journal with <see cref="RecordInbound"/>, once for a whole run of messages.</summary>
    public long NextInbound { get; set; } = 1;

    /// <summary>A report has been sent or kept for the member since it last showed that it had them all.</summary>
    public bool MayHaveUnread { get; private set; }

    public void Keep(ReadOnlyMemory<byte> message)
    {
        if (!message.IsEmpty)
            (MayHaveUnread, _lastReportRow) = (true, batch.RowNumber);
        if (NextOutbound % CheckpointEvery == 1)
        {
            _checkpoints.Add(new SentCheckpoint(Count + 1, batch.RowNumber));
            batch.Record(_checkpoints[^1]);
        }
        batch.Record(new MessageSent(++Count, message));
    }

    public void RecordInbound()
    {
        if (NextInbound != _journaledInbound)
            batch.Record(new InboundExpected(_journaledInbound = NextInbound, !MayHaveUnread));
    }

    /// <summary>The member has ended its connection in good order, and so has read all that was sent.</summary>
    public void RecordAllRead()
    {
        // A report that still waits for its write never leaves if the node dies after that write.
        if (_lastReportRow > batch.ReleasedRow)
            return;
        MayHaveUnread = false;
        batch.Record(new InboundExpected(_journaledInbound = NextInbound, HasReadAll: true));
    }

    public void Reset()
    {
        var reset = new SequenceReset(Count);
        Apply(reset);
        batch.Record(reset);
    }

    public SentRange Range(ActorId session, long first, long last) =>
        new(session, _checkpoints[(int)((first - 1) / CheckpointEvery)].Row, _countAtReset, first, last);

    public bool Apply(object @event)
    {
        switch (@event)
        {
            case MessageSent sent:
                Count = sent.Count;
                MayHaveUnread |= !sent.Message.IsEmpty;
                return true;
            case InboundExpected expected:
                NextInbound = _journaledInbound = expected.NextInbound;
                MayHaveUnread = !expected.HasReadAll && NextOutbound > 1;
                return true;
            case SentCheckpoint checkpoint:
                _checkpoints.Add(checkpoint);
                return true;
            case SequenceReset reset:
                Count = _countAtReset = reset.Count;
                NextInbound = _journaledInbound = 1;
                MayHaveUnread = false;
                _checkpoints.Clear();
                return true;
            default:
                return false;
        }
    }

    public IEnumerable<object> Snapshot() =>
    [
        new SequenceReset(_countAtReset), .. _checkpoints, new MessageSent(Count, default),
        new InboundExpected(NextInbound, !MayHaveUnread),
    ];
}
