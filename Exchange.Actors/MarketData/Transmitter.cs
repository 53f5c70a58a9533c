using Akka.Actor;
using Akka.Event;
using Exchange.Actors.Durability;
using Exchange.Actors.Journal;
using Exchange.Actors.Time;
using Exchange.Contracts.Amd;

namespace Exchange.Actors.MarketData;

/// <summary>The feed actor's child, which sends from the node where that lives. Heartbeats and snapshots go by real time.</summary>
internal sealed class Transmitter : ReceiveActor
{
    private static readonly TimeSpan HeartbeatAfter = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan SnapshotEvery = TimeSpan.FromSeconds(10);

    /// <summary>§5.9.3 wants the first Market at Close orders shown promptly, and only snapshots have them.</summary>
    private static readonly TimeSpan SnapshotAfterMacUpdate = TimeSpan.FromSeconds(1);

    private readonly Dictionary<FeedKind, Feed> _feeds = [];
    private readonly IClock _clock;
    private readonly Alarm _alarm;
    private Timestamp _nextSnapshot = Timestamp.Never;

    public Transmitter(FeedServices services)
    {
        var (self, log) = (Self, Context.GetLogger());
        _clock = services.Elapsed;
        _alarm = new Alarm(_clock, () => self.Tell(Wake.Instance, ActorRefs.NoSender));
        foreach (var kind in Enum.GetValues<FeedKind>())
        {
            long rate = kind == FeedKind.Snapshot ? services.Rates.Snapshot : services.Rates.Feed;
            if (services.Addresses.Of(kind) is [_, ..] destinations)
                _feeds[kind] = new Feed(new FeedLine(destinations, services.Addresses, rate, log));
        }
        Receive<StartFrom>(Start);
        Receive<Transmit>(Send);
        Receive<Wake>(_ => DoWhatIsDue());
    }

    protected override void PostStop()
    {
        _alarm.Dispose();
        foreach (var feed in _feeds.Values)
            feed.Line.Close();
    }

    private void Start(StartFrom start)
    {
        foreach (var (kind, feed) in _feeds)
            (feed.Last, feed.HeartbeatAt) = (start.Last[(int)kind], _clock.Now + HeartbeatAfter);
        if (_feeds.ContainsKey(FeedKind.Snapshot))
            _nextSnapshot = Timestamp.Min(_nextSnapshot, _clock.Now + SnapshotEvery);
        DoWhatIsDue();
    }

    private void Send(Transmit transmit)
    {
        if (transmit.Feed == FeedKind.Mac && _nextSnapshot != Timestamp.Never && HasMacUpdate(transmit.Messages))
        {
            _nextSnapshot = Timestamp.Min(_nextSnapshot, _clock.Now + SnapshotAfterMacUpdate);
            SetAlarm();
        }
        if (!_feeds.TryGetValue(transmit.Feed, out var feed))
            return;
        for (var rest = transmit.Messages.AsSpan(); !rest.IsEmpty; rest = rest[rest[1]..])
            feed.Last = AmdCodec.SequenceOf(rest);
        feed.Line.Send(transmit.Messages);
        feed.HeartbeatAt = _clock.Now + HeartbeatAfter;
    }

    private void DoWhatIsDue()
    {
        var now = _clock.Now;
        _alarm.Rang();
        foreach (var feed in _feeds.Values.Where(feed => feed.HeartbeatAt <= now))
        {
            byte[] heartbeat = new byte[AmdCodec.HeaderLength];
            AmdCodec.Write(heartbeat, feed.Last + 1, default(Heartbeat));
            feed.Line.Send(heartbeat);
            feed.HeartbeatAt = now + HeartbeatAfter;
        }
        if (_nextSnapshot <= now)
        {
            _nextSnapshot = now + SnapshotEvery;
            // A round of snapshots is skipped while the last is still being sent.
            if (_feeds[FeedKind.Snapshot].Line.Backlog <= AmdCodec.HeaderLength)
                Context.Parent.Tell(new SendSnapshot());
        }
        SetAlarm();
    }

    private void SetAlarm() => _alarm.Set(_feeds.Values.Select(feed => feed.HeartbeatAt).Append(_nextSnapshot).Min());

    private static bool HasMacUpdate(byte[] messages)
    {
        foreach (var message in new AmdMessages(messages))
        {
            if (AmdCodec.TypeOf(message) == AmdType.MacUpdate)
                return true;
        }
        return false;
    }

    private sealed class Feed(FeedLine line)
    {
        public FeedLine Line => line;

        public uint Last { get; set; }

        public Timestamp HeartbeatAt { get; set; } = Timestamp.Never;
    }
}
