namespace Exchange.Actors.Matching;

/// <summary>Takes trade capture reports (§5.6, §5.7). Each is a trade at once, so the book never holds an order.</summary>
internal sealed class CaptureBook(EntryChecks checks, IdLease ids, Action<object> tell) : IBook
{
    public EntryChecks Checks { get; set; } = checks;

    public int Count => 0;

    public long IdsNeeded => 1;

    public Timestamp NextDeadline => Timestamp.Never;

    public void Report(NewCross cross, Timestamp now)
    {
        var (order, terms) = cross;
        bool isOpen = now >= Checks.Hours.Open && now < Checks.Hours.CaptureClose;
        var reason = Checks.IsMisnamed(order) ? RejectReason.Relisted
            : Checks.Admission(order.Stamp, isOpen ? RejectReason.None : RejectReason.Closed, needsReference: false);
        if (reason == RejectReason.None)
            reason = CheckFields(order.Terms, terms.Kind);
        var (price, quantity) = (order.Terms.Price.GetValueOrDefault(), order.Terms.Quantity);
        if (reason == RejectReason.None && terms.Kind == TradeKind.LargeInScale && Checks.Rules.PerEuro.Compare(price, quantity, Checks.Rules.LargeInScale) < 0)
            reason = RejectReason.BelowLargeInScale;
        if (reason != RejectReason.None)
        {
            tell(new Rejected(now, order.Id, reason));
            return;
        }
        tell(new Accepted(now, order.Id));
        var agreedAt = Timestamp.Min(terms.AgreedAt, now);
        tell(new Traded(now, new TradeId(ids.Take()), order.Id, order.Id, price, quantity, terms.Kind, null, terms.Clear, order.Marks, agreedAt));
    }

    public IEnumerable<RestingOrder> Resting(Side side) => [];

    public void Advance(Timestamp now)
    {
    }

    public void Enter(in NewOrder request, Timestamp now) => tell(new Rejected(now, request.Id, RejectReason.InvalidType));

    public void Amend(in AmendOrder request, Timestamp now) => tell(new Refused(now, request.Id, request.Request, RejectReason.UnknownOrder));

    public void Cancel(in CancelOrder request, Timestamp now) => tell(new Refused(now, request.Id, request.Request, RejectReason.UnknownOrder));

    public int CancelAll(Func<OrderId, Side, bool> chosen, CancelReason reason, Timestamp now) => 0;

    public void Apply(object @event)
    {
        if (@event is Traded trade)
            ids.MarkUsed(trade.Id.Value);
    }

    public IEnumerable<object> Snapshot() => [];

    private RejectReason CheckFields(in OrderTerms terms, TradeKind kind) =>
        !Checks.Rules.IsEligible ? RejectReason.NotEligible
        : terms.Quantity.IsZero ? RejectReason.InvalidQuantity
        : terms.Price is not { IsValid: true } ? RejectReason.InvalidPrice
        : kind is not (TradeKind.LargeInScale or TradeKind.Vwap or TradeKind.Twap) ? RejectReason.InvalidType
        : EntryChecks.PlainDayOrder(terms);
}
