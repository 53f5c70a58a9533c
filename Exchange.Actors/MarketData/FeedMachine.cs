using Exchange.Actors.Durability;
using Exchange.Actors.Journal;
using Exchange.Actors.Time;
using Exchange.Contracts.Amd;

namespace Exchange.Actors.MarketData;

/// <summary>
/// The venue's market data (§2.6). It puts what books and supervisors tell it into one order, and sends nothing before it is on disk,
/// so no number is ever skipped or given to two messages.
/// </summary>
internal sealed class FeedMachine : StateMachine
{
    // This interval is shorter than the time that another node needs to take the feed over.
    private static readonly TimeSpan FenceLasts = TimeSpan.FromSeconds(1);

    private readonly FeedStore _store;
    private readonly Announcer _announcer;
    private readonly Recipient _transmitter;
    private readonly AmdText _mic;
    private readonly AmdText _aodMic;
    private readonly SortedSet<ushort> _changed = [];
    private Timestamp _nextChange;
    private Timestamp _fencedUntil;
    private bool _isSending;

    /// <param name="transmitter">Takes <see cref="StartFrom"/> and <see cref="Transmit"/>.</param>
    public FeedMachine(Batch batch, string mic, string aodMic, Recipient transmitter)
        : base(batch)
    {
        _transmitter = transmitter;
        _store = new FeedStore(Batch, (feed, messages) => Batch.Tell(_transmitter, new Transmit(feed, messages)));
        _announcer = new Announcer(Batch, _store);
        (_mic, _aodMic) = (new AmdText(mic), new AmdText(aodMic));
    }

    public override Timestamp NextDeadline => Timestamp.Min(_nextChange, _store.NextRelease);

    public override void OnDeadline()
    {
        _store.Flush();
        if (!_isSending)
            StartSending();
        _store.ReleaseDue();
        if (Now >= _store.DayEnd)
        {
            Emit(new FeedDayBegun(TradingDay.Of(Now)));
            StartSending();
        }
        if (Now >= _nextChange)
        {
            _announcer.Announce(_announcer.All);
            _nextChange = _announcer.NextChange();
        }
        _store.Flush();
    }

    // News waits for its day, if its sender's clock is ahead of ours, and for its instrument, which comes from another sender.
    public override bool CanTake(object message) => message switch
    {
        BookNews news => news.Day <= _store.Day && _announcer.Find(AmdCodec.InstrumentOf(news.Messages.Span)) is not null,
        MacNews news => news.Day <= _store.Day && _announcer.Find(news.Instrument) is not null,
        PrimaryNews news => news.Time < _store.DayEnd,
        _ => true,
    };

    public override void OnMessage(ActorId from, object message)
    {
        switch (message)
        {
            case BookNews news:
                AnnounceChanges();
                foreach (var each in new AmdMessages(news.Messages.Span))
                    Publish(each, isLate: news.Day < _store.Day);
                break;
            case InstrumentListed listed:
                Emit(listed);
                _changed.Add(listed.Id.Value);
                break;
            case CalendarListed calendar:
                Emit(calendar);
                _nextChange = Now;
                break;
            case MacNews news when news.Day == _store.Day:
                Emit(news);
                _changed.Add(news.Instrument.Value);
                AnnounceChanges();
                break;
            case PrimaryNews news when TradingDay.Of(news.Time) == _store.Day && _announcer.Find(news.Instrument) is not null:
                Emit(_announcer.Merge(news));
                _changed.Add(news.Instrument.Value);
                break;
            case BarRestated restated when restated.Day == _store.Day:
                _store.Flush();
                Emit(restated);
                break;
            case not (MacNews or PrimaryNews or BarRestated):
                throw Unexpected(message);
        }
    }

    public override bool OnRequest(object request)
    {
        if (request is SendSnapshot)
        {
            _store.SendSnapshot(Snapshots.ForFeed(_store.Market, _store.Last(FeedKind.RealTime), Now, _announcer.StateOf));
            return true;
        }

        MarketSummary SummaryOf(InstrumentListed listed) => MarketSummary.Of(listed, _announcer.StateOf(listed.Id), _store);
        object? answer = request switch
        {
            GetReplay replay => Answer(replay),
            GetMarket => new MarketSummaries(_store.Day, [.. _announcer.All.Where(listed => listed.Status != TradingStatus.Removed).Select(SummaryOf)]),
            GetPublicBook query => _announcer.Find(query.Instrument) is { } listed
                ? PublicBook.Of(SummaryOf(listed), _store)
                : new Declined($"The feed has yet to hear of instrument {query.Instrument}."),
            GetBars query => new MinuteBars(_store.Day, [.. _store.TapeOf(query.Instrument).Minutes]),
            _ => null,
        };
        if (answer is not null)
            Reply(answer);
        return answer is not null;
    }

    public override void OnTurnEnding()
    {
        AnnounceChanges();
        _store.Flush();
    }

    public override void Apply(object @event)
    {
        _store.Apply(@event);
        _announcer.Apply(@event);
    }

    public override IEnumerable<object> Snapshot() => [new FeedDayBegun(_store.Day), .. _announcer.Snapshot(), .. _store.Snapshot()];

    // A reader takes a refusal to mean that a new day has begun, so none may come from a feed that was replaced while its node was frozen.
    private object Answer(GetReplay replay)
    {
        object answer = _store.Replay(replay.First, replay.Last);
        if (answer is ReplayRefused && Now >= _fencedUntil)
        {
            _fencedUntil = Now + FenceLasts;
            Batch.Fence();
        }
        return answer;
    }

    private void StartSending()
    {
        _isSending = true;
        Batch.Tell(_transmitter, new StartFrom([.. Enum.GetValues<FeedKind>().Select(_store.Last)]));
    }

    private void AnnounceChanges()
    {
        if (_changed.Count == 0)
            return;
        _announcer.Announce(_changed.Select(id => _announcer.Find(new InstrumentId(id))!));
        _changed.Clear();
    }

    // Of a day that has ended, the orders are gone from every reader's book. Its trades are still owed to the market, and must touch no order.
    private void Publish(ReadOnlySpan<byte> message, bool isLate)
    {
        switch (AmdCodec.TypeOf(message))
        {
            case AmdType.Trade:
                var trade = AmdCodec.Read<Trade>(message);
                if (isLate && trade.Kind == TradeType.Visible)
                    trade = trade with { Kind = TradeType.Hidden, Order = default };
                Publish(trade with { Mic = trade.Kind == TradeType.AuctionOnDemand ? _aodMic : _mic }, trade.Mmt);
                break;
            case AmdType.TradeBust:
                var bust = AmdCodec.Read<TradeBust>(message);
                Publish(bust, bust.Mmt);
                break;
            case var _ when !isLate:
                _store.Publish(FeedKind.RealTime, message);
                break;
        }
    }

    private void Publish<T>(in T trade, Mmt flags) where T : struct, IAmdMessage<T>
    {
        _store.Publish(FeedKind.RealTime, trade);
        if (flags.IsAtMarketClose)
            _store.Publish(FeedKind.Mac, trade);
    }
}
