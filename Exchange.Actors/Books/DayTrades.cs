using Exchange.Actors.Durability;
using Exchange.Actors.Journal;
using MessagePack;

namespace Exchange.Actors.Books;

/// <summary>In snapshots only.</summary>
[Stored(46), MessagePackObject]
internal sealed record TradeKept([property: Key(0)] Traded Trade);

/// <summary>The trading day is over, and its trades can no longer be broken.</summary>
[Stored(47), MessagePackObject]
internal sealed record TradesFinal([property: Key(0)] Timestamp Time);

/// <summary>A book's trades of today, and the rules by which one is reviewed or broken (R 7.9 to 7.16).</summary>
/// <param name="onBusted">Is told of each bust, as it is made and on recovery.</param>
internal sealed class DayTrades(InstrumentId instrument, Batch batch, PublicNews market, Action<Busted> onBusted)
{
    /// <summary>R 7.12.</summary>
    private static readonly TimeSpan RequestWindow = TimeSpan.FromMinutes(30);

    private List<Traded> _trades = [];
    private Dictionary<TradeId, TradeReviewed> _reviews = [];

    public bool IsEmpty => _trades.Count == 0;

    private IEnumerable<Traded> Standing => _trades.Where(trade => _reviews.GetValueOrDefault(trade.Id)?.State != ReviewState.Broken);

    public void Add(in Traded trade) => _trades.Add(trade);

    public void Review(ReviewForBook request)
    {
        var (id, step, member) = request.Review;
        int index = _trades.FindLastIndex(trade => trade.Id == id);
        if (index < 0)
        {
            batch.Refuse($"There is no trade {id} today.");
            return;
        }

        var trade = _trades[index];
        var review = _reviews.GetValueOrDefault(id);
        bool IsOn(Side side) => request.Sessions.Contains(trade.OrderOn(side).Session);
        var wanted = step switch
        {
            ReviewStep.Open or ReviewStep.Request => ReviewState.UnderReview,
            ReviewStep.Break or ReviewStep.Consent => ReviewState.Broken,
            _ => ReviewState.Stands,
        };
        bool isAnswer = step is ReviewStep.Consent or ReviewStep.Decline;
        bool isRepeat = review?.State == wanted && (step != ReviewStep.Request || review.AskedBy is not null);
        string? refusal =
            step >= ReviewStep.Request && !IsOn(Side.Buy) && !IsOn(Side.Sell) ? $"Member {member} is not a party to trade {id}."
            : isRepeat && step == ReviewStep.Request && !IsOn(review!.AskedBy!.Value)
                ? $"The counterparty has asked to break trade {id} already; member {member} can consent or decline (R 7.14)."
            : isRepeat ? null
            : review?.State == ReviewState.Broken ? $"Trade {id} has been broken, which cannot be undone."
            : step == ReviewStep.Request && batch.Now - trade.ExecutedAt > RequestWindow
                ? $"Trade {id} is more than 30 minutes old, so only the venue can break it (R 7.12)."
            : step == ReviewStep.Uphold && review is null ? $"Trade {id} is not under review."
            : isAnswer && review is not { State: ReviewState.UnderReview, AskedBy: not null } ? $"No member's request to break trade {id} is open."
            : isAnswer && !IsOn(review!.AskedBy!.Value.Opposite()) ? $"Member {member} made the request itself; the counterparty has to answer it (R 7.14)."
            : null;
        if (refusal is not null)
            batch.Refuse(refusal);
        else if (isRepeat)
            batch.Note($"That had been done to trade {id} already.");
        else if (wanted == ReviewState.Broken)
            Break(trade);
        else
            Announce(trade, wanted, step == ReviewStep.Request ? (IsOn(Side.Buy) ? Side.Buy : Side.Sell) : step == ReviewStep.Open ? null : review?.AskedBy);
        market.RestateBars(Standing);
    }

    public void BreakSince(Timestamp time)
    {
        foreach (var trade in Standing.Where(trade => trade.ExecutedAt >= time))
            Break(trade);
        market.RestateBars(Standing);
    }

    /// <summary>A trade that is still under review stands, and both sides are told.</summary>
    public void EndDay()
    {
        foreach (var review in _reviews.Values.Where(review => review.State == ReviewState.UnderReview).ToArray())
            Announce(review.Trade, ReviewState.Stands, review.AskedBy);
        var final = new TradesFinal(batch.Now);
        Apply(final);
        batch.Record(final);
    }

    /// <summary>Applies an event, and says whether it concerns nothing else.</summary>
    public bool Apply(object @event)
    {
        switch (@event)
        {
            case Traded trade:
                Add(trade);
                return false;
            case TradeKept kept:
                Add(kept.Trade);
                return true;
            case TradeReviewed review:
                _reviews[review.Trade.Id] = review;
                return true;
            case TradesFinal:
                (_trades, _reviews) = ([], []);
                return true;
            case Busted bust:
                onBusted(bust);
                return true;
            default:
                return false;
        }
    }

    public IEnumerable<object> Snapshot() => _trades.Select(trade => new TradeKept(trade)).Concat<object>(_reviews.Values);

    private void Break(in Traded trade)
    {
        // R 7.11: even a trade that is broken at once is first under review.
        var review = _reviews.GetValueOrDefault(trade.Id);
        if (review?.State != ReviewState.UnderReview)
            Announce(trade, ReviewState.UnderReview, null);
        var bust = new Busted(batch.Now, trade, CutsOrders: true);
        Apply(bust);
        TellBothSides(trade, bust);
        market.Bust(trade);
        Announce(trade, ReviewState.Broken, _reviews[trade.Id].AskedBy);
        batch.Account(new Effects(Trades: 1));
    }

    private void Announce(in Traded trade, ReviewState state, Side? askedBy)
    {
        var review = new TradeReviewed(batch.Now, instrument, trade, state, askedBy);
        Apply(review);
        TellBothSides(trade, review);
        batch.Send(ActorId.Operations, review);
    }

    private void TellBothSides(in Traded trade, object news)
    {
        batch.Record(news);
        foreach (var session in new[] { trade.Buy.Session, trade.Sell.Session }.Distinct())
            batch.Send(ActorId.Of(session), news);
    }
}
