using Exchange.Actors.Journal;
using Exchange.Actors.Sessions;
using Exchange.Actors.Sessions.Fix;

namespace Exchange.Node.BackOffice.Reports;

/// <summary>An order as it stands after each of its book's events. Of a request that was declined, it has what could be read.</summary>
internal sealed class TrackedOrder
{
    private Quantity _peak;
    private bool _isLocked;

    public TrackedOrder(OrderEntered entry)
    {
        var (ticket, terms) = (entry.Ticket, entry.Ticket.Terms);
        (Id, Session, Received, Book, Cross, Details) = (entry.Id, entry.Id.Session, entry.Time, ticket.Book, ticket.Cross?.Kind, ticket.Details);
        (Side, Quantity, Price, Type, TimeInForce) = (Cross is null ? terms.Side : null, terms.Quantity, terms.Price, terms.Type, terms.TimeInForce);
        (Display, MinQuantity, ExpireAt, ExpireOn) = (terms.Display, terms.MinQuantity, terms.ExpireAt, terms.ExpireOn);
        ClientId = ticket.Ref is { } named ? $"{named.Number}" : FixCrosses.MemberIdOf(ticket);
    }

    public TrackedOrder(SessionId session, RequestDeclined declined)
    {
        var asked = declined.Attempt ?? new Attempt(declined.ClientId);
        (Id, Session, Received, Book, Symbol, ClientId, Details) = (declined.Id, session, declined.Time, asked.Book, asked.Symbol, asked.ClientId, asked.Details);
        (Side, Quantity, Price, Type, TimeInForce) = (asked.Side, asked.Quantity, asked.Price, asked.Type, asked.TimeInForce);
    }

    public OrderId? Id { get; }

    public SessionId Session { get; }

    public Timestamp Received { get; }

    public ActorId? Book { get; }

    /// <summary>What a declined order gave as its instrument.</summary>
    public string? Symbol { get; }

    /// <summary>Null for a cross, which has both sides.</summary>
    public Side? Side { get; }

    public TradeKind? Cross { get; }

    public OrderType? Type { get; }

    public TimeInForce? TimeInForce { get; }

    public Timestamp? ExpireAt { get; }

    public DateOnly? ExpireOn { get; }

    public Quantity? MinQuantity { get; }

    public string? ClientId { get; private set; }

    public OrderDetails? Details { get; private set; }

    /// <summary>The total, fills included.</summary>
    public Quantity? Quantity { get; private set; }

    public Price? Price { get; private set; }

    public Quantity? Display { get; private set; }

    public Quantity Leaves { get; private set; }

    /// <summary>When it took its place in the queue or, for an iceberg, its peak did.</summary>
    public Timestamp? Priority { get; private set; }

    public Quantity Shown => Book?.Kind is ActorKind.Aod or ActorKind.Capture ? default : Display is null ? Leaves : Least(_peak, Leaves);

    /// <param name="request">The amendment or cancel that the event answers.</param>
    public OrderEventKind Apply(object @event, Change? request)
    {
        switch (@event)
        {
            case Accepted e:
                (Leaves, _peak, Priority) = (Quantity.GetValueOrDefault(), Display.GetValueOrDefault(), e.Time);
                return OrderEventKind.Accepted;
            case Traded e:
                Leaves = e.IsCross ? default : Leaves - e.Quantity;
                if (Display is not null && e.Kind == TradeKind.Lit && e.Aggressor != Side)
                    _peak -= e.Quantity;
                return OrderEventKind.Traded;
            case Amended e:
                (Price, Quantity, Leaves, Display) = (e.Price, _isLocked ? e.Leaves : e.Quantity, e.Leaves, e.Display.IsZero ? null : e.Display);
                (_peak, Priority) = e.KeepsPriority ? (Least(Shown, e.Display), Priority) : (e.Display, e.Time);
                return Amend(request);
            case Cancelled e:
                Leaves -= e.Quantity;
                bool isCut = e.Reason == CancelReason.Imbalance && _isLocked;
                if (!isCut && request is not { IsCancel: false })
                    return OrderEventKind.Cancelled;
                Quantity -= e.Quantity;
                return isCut ? OrderEventKind.Restated : Amend(request);
            case Refreshed e:
                (_peak, Priority) = (e.Shown, e.Time);
                return OrderEventKind.Refreshed;
            case Restated e:
                Price = e.Price;
                return OrderEventKind.Restated;
            case Busted { CutsOrders: true } e when !Leaves.IsZero:
                Quantity -= e.Trade.Quantity;
                return OrderEventKind.Busted;
            case Locked e:
                _isLocked = !e.Matched.IsZero;
                return OrderEventKind.Locked;
            default:
                return @event switch
                {
                    Rejected => OrderEventKind.Rejected,
                    Refused => OrderEventKind.Refused,
                    Renumbered => OrderEventKind.Carried,
                    Busted => OrderEventKind.Busted,
                    TradeReviewed => OrderEventKind.Reviewed,
                    _ => throw new ArgumentOutOfRangeException(nameof(@event), @event, null),
                };
        }
    }

    private static Quantity Least(Quantity a, Quantity b) => Contracts.Quantity.Min(a, b);

    private OrderEventKind Amend(Change? request)
    {
        (ClientId, Details) = (request is { Ref: null } ? request.ClientId : ClientId, Details?.With(request?.Details));
        return OrderEventKind.Amended;
    }
}
