using Exchange.Actors.Sessions;

namespace Exchange.Node.BackOffice.Audit;

/// <summary>Checks that a session passes each request on unchanged, records just what books sent, and gets one answer to each.</summary>
internal sealed class SessionLedger(SessionId session, Place place) : ILedger
{
    private readonly Dictionary<RequestKey, OpenRequest> _unanswered = [];
    private readonly Checklist<object> _bookEvents =
        new((book, @event, fault) => place.Flag(Check.Sessions, $"{BookEvents.Describe(@event)} from {book} is {fault} in its record"));
    private readonly Checklist<BookRequest> _requests =
        new((book, request, fault) => place.Flag(Check.Answers, $"{request.Key} is {fault} in what it sent to {book}"));
    private readonly CopyLedger _copies = new(place);
    private readonly MemberOrders _orders = new(session, place);
    private OrderId _lastOrder = OrderId.Of(session, 0);
    private RequestId _lastRequest;
    private IProtocolAudit? _protocol;

    public void Read(List<PeerMessage> taken, List<object> events, List<PeerMessage> sent)
    {
        foreach (var (from, message) in taken)
        {
            if (from.IsBook && IsBookEvent(message))
                _bookEvents.Add(from, message);
            else if (message is Copied copy && CopyLedger.NoticeIn(copy) is { } notice)
                (_protocol ??= IProtocolAudit.For(SessionProtocol.DropCopy, place))?.Owe(notice);
        }
        foreach (object @event in events)
        {
            if (IsBookEvent(@event))
                ReadBookEvent(@event);
            else
                ReadOwn(@event);
        }
        foreach (var item in sent)
        {
            if (BookRequest.Of(item.Content) is { } request && !_requests.Tick(item.Peer, request))
                place.Flag(Check.Answers, $"it sent {item.Peer} {request.Key}, which it did not take in with those terms");
        }
        _copies.Settle(sent);
        _bookEvents.EndRow();
        _requests.EndRow();
        _protocol?.Settle();
    }

    public void Close(InFlight inFlight)
    {
        foreach (var (key, asked) in _unanswered.Where(request => !inFlight.Requests.Contains(request.Key)))
            place.Flag(Check.Answers, asked.Row, $"{key} has no answer, and none is on its way");
    }

    private static bool IsBookEvent(object @event) => @event is Withdrawn or EntryOutcome || BookEvents.OrdersOf(@event) is not null;

    private void ReadOwn(object @event)
    {
        switch (@event)
        {
            case SessionSettings settings:
                _protocol ??= IProtocolAudit.For(settings.Protocol, place);
                _copies.Settings = settings;
                break;
            case OrderEntered e:
                Number(e.Id);
                _orders.Add(e);
                _protocol?.Read(e);
                _requests.Add(e.Ticket.Book, new BookRequest(Ask(RequestKey.For(e.Id), e), e.Id, e.Ticket.Terms, e.Ticket.Cross));
                break;
            case ChangeRequested { Change: var change } e:
                var passed = new BookRequest(
                    Ask(Number(e.Request), e), e.Id, Amendment: change.IsCancel ? null : (change.Quantity, change.Price, change.Display));
                if (_orders.BookOf(e) is { } book)
                    _requests.Add(book, passed);
                break;
            case WithdrawalRequested { Books: > 0 } e:
                Ask(Number(e.Request), e);
                break;
            case WithdrawalRequested e:
                place.Counts.Requests++;
                Number(e.Request);
                OweWithdrawn(e);
                break;
            case RequestDeclined e:
                place.Counts.Requests++;
                if (e.Id is { } id)
                    Number(id);
                _protocol?.Settle();
                Owe(new Notice(NoticeKind.Declined, ClientId: e.ClientId));
                break;
            case DeskCleared:
                var changes = _unanswered.Values.Select(asked => asked.Request).OfType<ChangeRequested>();
                _orders.ForgetEnded(except: [.. changes.Select(change => change.Id), .. _unanswered.Keys.Select(key => key.Order)]);
                break;
            default:
                _protocol?.Read(@event);
                break;
        }
    }

    private void ReadBookEvent(object @event)
    {
        _protocol?.Settle();
        if (!_bookEvents.Tick(@event))
            place.Flag(Check.Sessions, $"it records {BookEvents.Describe(@event)}, which no book had for it");
        OpenRequest? asked = null;
        if (RequestKey.AnsweredBy(@event, session) is { } key)
        {
            if (!_unanswered.Remove(key, out asked))
                place.Flag(Check.Answers, $"{@event.GetType().Name} answers {key}, which was not waiting for an answer");

            // A withdrawal has its answer when the last of its books has given one.
            if (@event is Withdrawn done && asked?.Request is WithdrawalRequested before)
            {
                var after = before with { Books = before.Books - 1, Cancelled = before.Cancelled + done.Count };
                if (after.Books > 0)
                    _unanswered[key] = asked with { Request = after };
                else
                    OweWithdrawn(after);
            }
        }
        foreach (var notice in _orders.Apply(@event, (asked?.Request as ChangeRequested)?.Change))
            Owe(notice);
    }

    private void OweWithdrawn(WithdrawalRequested done)
    {
        if (done.Withdrawal.ClientId is { } clientId)
            Owe(new Notice(NoticeKind.Withdrawn, ClientId: clientId, Count: done.Cancelled));
    }

    private void Owe(Notice notice)
    {
        if (_protocol is null)
            place.Counts.UncheckedReports++;
        _protocol?.Owe(notice);
        _copies.Owe(notice);
    }

    private RequestKey Ask(RequestKey key, object request)
    {
        place.Counts.Requests++;
        _unanswered[key] = new OpenRequest(place.Row, request);
        return key;
    }

    // An order's id holds its session's, so ids that count up in each session are unique in the venue.
    private void Number(OrderId id)
    {
        place.Counts.Orders++;
        if (id.Raw != _lastOrder.Raw + 1)
            place.Flag(Check.Ids, $"order id {id} is given where {_lastOrder.Raw + 1} is due");
        if (id.Session == session && id.Raw > _lastOrder.Raw)
            _lastOrder = id;
    }

    private RequestKey Number(RequestId id)
    {
        if (id.Raw != _lastRequest.Raw + 1)
            place.Flag(Check.Ids, $"request number {id} is given where {_lastRequest.Raw + 1} is due");
        _lastRequest = new RequestId(Math.Max(id.Raw, _lastRequest.Raw));
        return RequestKey.For(session, id);
    }

    private sealed record OpenRequest(long Row, object Request);

    /// <summary>What must be the same in a member's request and in the message to its book.</summary>
    private sealed record BookRequest(RequestKey Key, OrderId Id, OrderTerms? Terms = null, CrossTerms? Cross = null,
        (Quantity?, Price?, Quantity?)? Amendment = null)
    {
        public static BookRequest? Of(object message) => (RequestKey.Of(message), message) switch
        {
            ({ } key, NewOrder order) => new(key, order.Id, order.Terms),
            ({ } key, NewCross cross) => new(key, cross.Order.Id, cross.Order.Terms, cross.Terms),
            ({ } key, AmendOrder change) => new(key, change.Id, Amendment: (change.Quantity, change.Price, change.Display)),
            ({ } key, CancelOrder cancel) => new(key, cancel.Id),
            _ => null,
        };
    }
}
