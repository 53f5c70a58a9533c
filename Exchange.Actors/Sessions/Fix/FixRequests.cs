using QuickFix;

namespace Exchange.Actors.Sessions.Fix;

/// <summary>Puts each application message to the order desk, or answers it here when no book could.</summary>
internal sealed class FixRequests(SessionContext session, FixOutput output, FixReports reports, FixCrosses crosses)
{
    public const string PossResendRefused = "unsupported: with PossResend (97), only a cancel is acted on";

    public static readonly string DeskIsFull = $"limit: the session has made {Blotter.MaxClientIds} requests today, and can only cancel";

    private OrderDesk Desk => session.Desk;

    private VenueDirectory Directory => session.Services.Directory;

    public void Handle(Message message, string type)
    {
        long number = (long)message.Header.GetULong(Tag.MsgSeqNum);
        var fields = new FixFields(message);
        if (type == "j")
            session.Log.Warning("{0} rejected one of our messages in its message {1}", session.Settings.Name, number);
        else if (type is not ("D" or "F" or "G" or "H" or "q" or "AE"))
            output.Send(output.BeginReject("j").Add(Tag.RefSeqNum, number).Add(Tag.RefMsgType, type).Add(Tag.BusinessRejectReason, 3).Add(Tag.Text, $"unsupported: MsgType (35) {type}"));
        else if (fields.FindUnknownTag(setsTerms: type is "D" or "G" or "AE") is { } tag)
            output.Reject(number, type, tag, 0, $"Invalid tag number: {tag} is neither in FIX 4.2 nor in our data dictionary");
        else if (fields.FindUnrepeatableTag() is { } outOfRange)
            output.Reject(number, type, outOfRange, 5, $"Value is incorrect (out of range) for this tag: {FixDictionary.Name(outOfRange)}");
        else if (type == "D")
            Enter(fields);
        else if (type == "AE")
            crosses.Handle(fields);
        else if (type == "H")
            Status(fields);
        else if (type == "q")
            CancelAll(fields);
        else
            Change(fields, isCancel: type == "F");
    }

    private void Enter(FixFields fields)
    {
        string clientId = fields.Message.GetString(Tag.ClOrdId);
        var first = Desk.Blotter.Find(clientId);
        if (first is not null && fields.IsPossResend)
        {
            reports.Status(first);
            return;
        }

        string? newId = ReadNewId(fields, addsRisk: true);
        if (fields.IsPossResend)
            fields.Fail(PossResendRefused);
        if (!session.HasRoomForOrder)
            fields.Fail($"limit: the session has {session.Services.MaxOpenOrders} open orders; cancel some first", code: 3);
        if (fields.ReadTicket(clientId, Directory) is { } ticket && fields.RequireRunning(ticket.Book, session))
        {
            Desk.Enter(ticket);
            return;
        }

        var fault = fields.Fault!;
        var id = Desk.Decline(isNewOrder: true, newId, fault.Cause, fields.ReadAttempt(Directory));
        if (first is null)
            reports.NoSuchOrder(fields, id, fault);
        else
            reports.Duplicate(first, clientId, fault);
    }

    private void Change(FixFields fields, bool isCancel)
    {
        string clientId = fields.Message.GetString(Tag.ClOrdId), namedId = fields.Message.GetString(Tag.OrigClOrdId);
        var order = Desk.Blotter.Find(namedId);
        var change = new Change(isCancel, clientId, namedId);
        string? newId = ReadNewId(fields, addsRisk: !isCancel);
        if (fields.IsPossResend && !isCancel)
            fields.Fail(PossResendRefused);

        int reason = FixReports.CancelRefused;
        if (order is null || !Desk.Blotter.IsCurrent(order, namedId))
        {
            reason = fields.Fault is null ? FixReports.CancelUnknownOrder : reason;
            fields.Fail(order is null ? "unknown-order: no order has that OrigClOrdID (41)" : $"unknown-order: the order's latest ClOrdID is {order.Ticket.ClientId}");
        }
        else if (fields.ReadChange(isCancel, clientId, namedId, order.Ticket, Directory) is var read && fields.Fault is null
            && fields.RequireRunning(order.Ticket.Book, session))
        {
            Desk.Change(order, read);
            return;
        }
        Desk.Decline(isNewOrder: false, newId, fields.Fault!.Cause, fields.ReadAttempt(order?.Id, isCancel));
        reports.CancelReject(order, change, reason, fields.Fault.Cause, fields.OnBehalfOf);
    }

    private void Status(FixFields fields)
    {
        if (Desk.Blotter.Find(fields.Message.GetString(Tag.ClOrdId)) is { } order)
            reports.Status(order);
        else
            reports.NoSuchOrder(fields, null, new FixFault("unknown-order: no order has that ClOrdID (11)", Code: 5));
    }

    private void CancelAll(FixFields fields)
    {
        string? newId = ReadNewId(fields, addsRisk: false);
        var instrument = fields[Tag.MassCancelRequestType] switch
        {
            "1" => fields.Instrument(Directory)?.Id,
            "7" => null,
            _ => fields.Invalid<InstrumentId?>(Tag.MassCancelRequestType, "must be 1 (one instrument) or 7 (all orders)", null),
        };
        var (side, onBehalfOf) = (fields.Side(), fields.ReadOnBehalfOf());
        if (fields.Fault is not { } fault)
        {
            Desk.Withdraw(new Withdrawal(CancelReason.Member, newId, instrument, side, onBehalfOf), session.Services.IsStopped);
            return;
        }
        Desk.Decline(isNewOrder: false, newId, fault.Cause);
        reports.MassCancelReject(fields, fault);
    }

    /// <summary>The request's ClOrdID, if it is usable and has not been used today.</summary>
    private string? ReadNewId(FixFields fields, bool addsRisk)
    {
        string clientId = fields.Message.GetString(Tag.ClOrdId);
        if (!FixFields.IsUsableId(clientId))
            return fields.Invalid<string?>(Tag.ClOrdId, $"must be at most {FixFields.MaxIdLength} printable ASCII characters", null);
        if (Desk.Blotter.HasUsed(clientId))
        {
            fields.Fail("duplicate: ClOrdID (11) has been used today", code: 6);
            return null;
        }
        if (addsRisk && Desk.Blotter.IsFull)
            fields.Fail(DeskIsFull, code: 3);
        return clientId;
    }
}
