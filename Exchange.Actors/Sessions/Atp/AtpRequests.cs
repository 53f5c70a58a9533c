using System.Buffers.Binary;
using Exchange.Actors.Durability;
using Exchange.Actors.Journal;
using Exchange.Contracts.Atp;

namespace Exchange.Actors.Sessions.Atp;

/// <summary>Puts each business message to the order desk, or answers it here when no book could.</summary>
internal sealed class AtpRequests(SessionContext session, AtpOutput output, AtpRefs refs)
{
    // Conditional orders came after the rulebook, so only what their rejects repeat is read.
    private const int IoiAddTagAt = 26, IoiFirmupTagAt = 27;

    private OrderDetails _lastDetails = OrderDetails.Default;

    private OrderDesk Desk => session.Desk;

    private Timestamp Now => session.Batch.Now;

    public static bool Takes(AtpMessageType type) => type
        is AtpMessageType.OrderAdd or AtpMessageType.OrderAddExtended or AtpMessageType.OrderCancel or AtpMessageType.OrderModify
        or AtpMessageType.OrderModifyExtended or AtpMessageType.TradeCapture or AtpMessageType.IoiAdd or AtpMessageType.IoiFirmup;

    public void Handle(ReadOnlySpan<byte> frame)
    {
        uint number = AtpFrame.NumberOf(frame);
        switch (AtpFrame.TypeOf(frame))
        {
            case AtpMessageType.OrderAdd:
                Add(number, new AtpOrderAddExtended(AtpOrderAdd.Read(frame), default));
                break;
            case AtpMessageType.OrderAddExtended:
                Add(number, AtpOrderAddExtended.Read(frame));
                break;
            case AtpMessageType.OrderCancel:
                Cancel(number, AtpOrderCancel.Read(frame));
                break;
            case AtpMessageType.OrderModify:
                Modify(number, AtpOrderModify.Read(frame), null, default);
                break;
            case AtpMessageType.OrderModifyExtended:
                var (change, display, minQuantity) = AtpOrderModifyExtended.Read(frame);
                Modify(number, change, display, minQuantity);
                break;
            case AtpMessageType.TradeCapture:
                Capture(number, AtpTradeCapture.Read(frame));
                break;
            case AtpMessageType.IoiAdd:
                RejectAdd(number, BinaryPrimitives.ReadUInt64LittleEndian(frame[IoiAddTagAt..]), AtpRejectReason.NotSupported, Asked(number));
                break;
            case AtpMessageType.IoiFirmup:
                uint orderRef = BinaryPrimitives.ReadUInt32LittleEndian(frame[AtpFrame.HeaderBytes..]);
                RejectModify(number, orderRef, BinaryPrimitives.ReadUInt64LittleEndian(frame[IoiFirmupTagAt..]), AtpRejectReason.NotSupported, Asked(number));
                break;
        }
    }

    private void Add(uint number, in AtpOrderAddExtended extended)
    {
        var add = extended.Order;
        var (kind, duration) = (AtpOrderFields.Read(add.OrderType), AtpOrderFields.Read(add.TimeInForce));
        var fault = kind is null ? AtpRejectReason.InvalidOrderType
            : extended.AsksForLaterFeature ? AtpRejectReason.NotSupported
            : duration is null ? AtpRejectReason.InvalidTimeInForce
            : add.Side is not (Side.Buy or Side.Sell) ? AtpRejectReason.InvalidSide
            : add.Capacity is < AtpCapacity.Agency or > AtpCapacity.MatchedPrincipal ? AtpRejectReason.InvalidCapacity
            : !add.Parties.AreWellFormed() ? AtpRejectReason.Invalid
            : CheckNew(add.Instrument.Value, kind.Value.Book, add.Quantity, add.Price, add.Account);
        if (fault is { } reason)
        {
            bool isSound = add.Capacity is >= AtpCapacity.Agency and <= AtpCapacity.MatchedPrincipal && add.Parties.AreWellFormed() && add.Account != 0;
            RejectAdd(number, add.UserTag, reason, Asked(number, add.Quantity, add.Price) with
            {
                Book = BookOf(add.Instrument.Value, kind?.Book ?? ActorKind.Continuous),
                Side = add.Side is Side.Buy or Side.Sell ? add.Side : null,
                Type = kind?.Type,
                TimeInForce = duration,
                Details = isSound ? AtpOrderFields.DetailsOf(add.Capacity, add.Account, add.Marks, add.Parties) : null,
            });
            return;
        }

        // Equal details are shared, since a session keeps every order for the day and most have the same.
        if (AtpOrderFields.DetailsOf(add.Capacity, add.Account, add.Marks, add.Parties) is var details && details != _lastDetails)
            _lastDetails = details;
        var (book, type) = kind.GetValueOrDefault();
        var terms = new OrderTerms(add.Side, add.Quantity, add.Price.OrNone(), type, duration.GetValueOrDefault(), extended.Display.OrNone(), extended.MinQuantity.OrNone());
        Enter(new Ticket("", new ActorId(book, add.Instrument.Value), Naming.None, terms, _lastDetails, Ref: new RequestRef(number, add.UserTag)));
    }

    // The message has no time of execution, so the cross counts as made now.
    private void Capture(uint number, in AtpTradeCapture capture)
    {
        var type = AtpOrderFields.Read(capture.CaptureType);
        var fault = type is null ? AtpRejectReason.InvalidOrderType : CheckNew(capture.SecurityId, ActorKind.Capture, capture.Quantity, capture.Price, capture.Account);
        if (fault is { } reason)
        {
            var asked = Asked(number, capture.Quantity, capture.Price) with { Book = BookOf(capture.SecurityId, ActorKind.Capture) };
            output.Send(new AtpTradeCaptureResponse(Decline(isNewOrder: true, reason, asked), default, number, capture.UserTag));
            return;
        }
        var (kind, clear) = type.GetValueOrDefault();
        Enter(new Ticket(
            "", new ActorId(ActorKind.Capture, (ushort)capture.SecurityId), Naming.None, new OrderTerms(Side.Buy, capture.Quantity, capture.Price),
            AtpOrderFields.DetailsOf(AtpCapacity.Agency, capture.Account, capture.Marks & AtpMarks.Algorithmic, default),
            new CrossTerms(kind, clear, Now), new RequestRef(number, capture.UserTag)));
    }

    private void Cancel(uint number, in AtpOrderCancel cancel)
    {
        var order = Desk.Blotter.Find(refs.Find(cancel.OrderRef));
        AtpRejectReason? fault = order is null ? AtpRejectReason.OrderNotOpen
            : !cancel.Parties.AreWellFormed() ? AtpRejectReason.Invalid
            : session.Services.IsStopped(order.Ticket.Book) ? AtpRejectReason.Halted
            : null;
        if (fault is { } reason)
        {
            var status = Decline(isNewOrder: false, reason, Asked(number) with { Order = order?.Id, IsCancel = true });
            output.Send(new AtpOrderCancelResponse(cancel.OrderRef, number, status, Now, cancel.UserTag));
            return;
        }
        var details = AtpOrderFields.ChangeOf(AtpCapacity.Unchanged, cancel.Marks, cancel.Parties);
        Desk.Change(order!, new Change(IsCancel: true, "", "", Details: details, Ref: new RequestRef(number, cancel.UserTag)));
    }

    /// <param name="display">Null in a plain modify.</param>
    private void Modify(uint number, in AtpOrderModify modify, Quantity? display, Quantity minQuantity)
    {
        var order = Desk.Blotter.Find(refs.Find(modify.OrderRef));
        bool isIceberg = order?.Ticket.Terms.Display is not null;
        AtpRejectReason? fault = order is null ? AtpRejectReason.OrderNotOpen
            : order.Ticket.Book.Kind == ActorKind.Aod || (!isIceberg && display is { IsZero: false }) ? AtpRejectReason.NotSupported
            : modify.Quantity.IsZero || !minQuantity.IsZero ? AtpRejectReason.InvalidQuantity
            : !modify.Price.Fits(order.Ticket.Book.Kind) ? AtpRejectReason.InvalidPrice
            : modify.Capacity > AtpCapacity.MatchedPrincipal ? AtpRejectReason.InvalidCapacity
            : !modify.Parties.AreWellFormed() ? AtpRejectReason.Invalid
            : session.Services.IsStopped(order.Ticket.Book) ? AtpRejectReason.Halted
            : null;
        if (fault is { } reason)
        {
            RejectModify(number, modify.OrderRef, modify.UserTag, reason, Asked(number, modify.Quantity, modify.Price) with { Order = order?.Id });
            return;
        }
        Desk.Change(order!, new Change(
            IsCancel: false, "", "", modify.Quantity, modify.Price.OrNone(), isIceberg ? display : null,
            AtpOrderFields.ChangeOf(modify.Capacity, modify.Marks, modify.Parties), new RequestRef(number, modify.UserTag)));
    }

    private AtpRejectReason? CheckNew(uint security, ActorKind book, Quantity quantity, Price price, byte account) =>
        BookOf(security, book) is null ? AtpRejectReason.UnknownSecurity
        : quantity.IsZero ? AtpRejectReason.InvalidQuantity
        : !price.Fits(book) ? AtpRejectReason.InvalidPrice
        : account == 0 ? AtpRejectReason.InvalidAccount
        : session.Services.IsStopped(new ActorId(book, (ushort)security)) ? AtpRejectReason.Halted
        : refs.Count >= Blotter.MaxClientIds || (book != ActorKind.Capture && !session.HasRoomForOrder) ? AtpRejectReason.Internal
        : null;

    private ActorId? BookOf(uint security, ActorKind book) =>
        security > ushort.MaxValue || session.Services.Directory.Find(new InstrumentId((ushort)security)) is null ? null : new ActorId(book, (ushort)security);

    private static Attempt Asked(uint number, Quantity quantity = default, Price price = default) =>
        new($"{number}", Quantity: quantity.OrNone(), Price: price.IsValid ? price : null);

    private void Enter(Ticket ticket) => refs.Add(Desk.Enter(ticket), ticket);

    private void RejectAdd(uint number, ulong tag, AtpRejectReason reason, Attempt asked) =>
        output.Send(new AtpOrderAddResponse(number, default, Decline(isNewOrder: true, reason, asked), default, Now, tag));

    private void RejectModify(uint number, uint orderRef, ulong tag, AtpRejectReason reason, Attempt asked) =>
        output.Send(new AtpOrderModifyResponse(orderRef, number, Decline(isNewOrder: false, reason, asked), Now, tag));

    private AtpStatus Decline(bool isNewOrder, AtpRejectReason reason, Attempt asked)
    {
        Desk.Decline(isNewOrder, null, reason.ToString(), asked);
        return AtpStatus.Rejected(reason);
    }
}
