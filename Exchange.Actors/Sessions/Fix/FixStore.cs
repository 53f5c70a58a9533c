using Exchange.Actors.Journal;
using MessagePack;

namespace Exchange.Actors.Sessions.Fix;

/// <summary>A message took the next outbound number.</summary>
/// <param name="Count">How many the session has ever sent, this one included. Unlike MsgSeqNum it is never reset.</param>
/// <param name="Message">Empty for one that a resend replaces with a gap fill.</param>
[Stored(90), MessagePackObject]
internal readonly record struct FixSent([property: Key(0)] long Count, [property: Key(1)] ReadOnlyMemory<byte> Message);

[Stored(91), MessagePackObject]
internal readonly record struct FixExpected([property: Key(0)] long NextInbound);

/// <summary>Both directions start again at 1, after this many messages sent.</summary>
[Stored(92), MessagePackObject]
internal readonly record struct FixReset([property: Key(0)] long Count);

/// <summary>The journal row that holds a message, so that a resend need not read from the start.</summary>
[Stored(93), MessagePackObject]
internal readonly record struct FixCheckpoint([property: Key(0)] long Count, [property: Key(1)] long Row);

/// <summary>A FIX session's sequence numbers. The messages themselves stay in the journal and not in memory.</summary>
internal sealed class FixStore(Batch batch)
{
    private const int CheckpointEvery = 1_024;

    private readonly List<FixCheckpoint> _checkpoints = [];
    private long _countAtReset;
    private long _journaledInbound = 1;

    public long Count { get; private set; }

    public long NextOutbound => Count - _countAtReset + 1;

    /// <summary>It reaches the journal with <see cref="RecordInbound"/>, once for a whole run of messages.</summary>
    public long NextInbound { get; set; } = 1;

    public void Keep(ReadOnlyMemory<byte> message)
    {
        if (NextOutbound % CheckpointEvery == 1)
        {
            _checkpoints.Add(new FixCheckpoint(Count + 1, batch.RowNumber));
            batch.Record(_checkpoints[^1]);
        }
        batch.Record(new FixSent(++Count, message));
    }

    public void RecordInbound()
    {
        if (NextInbound != _journaledInbound)
            batch.Record(new FixExpected(_journaledInbound = NextInbound));
    }

    public void Reset()
    {
        var reset = new FixReset(Count);
        Apply(reset);
        batch.Record(reset);
    }

    public FixResend Resend(ActorId session, string venue, string member, long first, long last) =>
        new(session, venue, member, _checkpoints[(int)((first - 1) / CheckpointEvery)].Row, _countAtReset, first, last);

    public bool Apply(object @event)
    {
        switch (@event)
        {
            case FixSent sent:
                Count = sent.Count;
                return true;
            case FixExpected expected:
                NextInbound = _journaledInbound = expected.NextInbound;
                return true;
            case FixCheckpoint checkpoint:
                _checkpoints.Add(checkpoint);
                return true;
            case FixReset reset:
                Count = _countAtReset = reset.Count;
                NextInbound = _journaledInbound = 1;
                _checkpoints.Clear();
                return true;
            default:
                return false;
        }
    }

    public IEnumerable<object> Snapshot() => [new FixReset(_countAtReset), .. _checkpoints, new FixSent(Count, default), new FixExpected(NextInbound)];
}
