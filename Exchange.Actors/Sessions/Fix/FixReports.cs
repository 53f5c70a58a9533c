using Exchange.Actors.Durability;
using Exchange.Actors.Journal;

namespace Exchange.Actors.Sessions.Fix;

/// <summary>Execution Reports, and the rejects of cancels, replaces and mass cancels.</summary>
internal sealed class FixReports(SessionContext session, FixOutput output, FixCrosses crosses) : IOrderReports
{
    // CxlRejReason (102).
    public const int CancelTooLate = 0, CancelUnknownOrder = 1, CancelRefused = 2;

    private const string PostOnlyText = "PO";

    // A cross has one answer, which comes with its trade.
    public void On(SessionOrder order, in Accepted e)
    {
        if (order.Ticket.Cross is null)
            output.Send(Report(order, '0', e.Time));
    }

    // Only ATP sessions ask for an order's outcome.
    public void On(SessionOrder order, in EntryOutcome e)
    {
    }

    public void On(SessionOrder order, in Rejected e)
    {
        if (order.Ticket.Cross is not null)
            crosses.Reject(order, e.Reason);
        else if (e.Reason == RejectReason.WouldTrade)
            output.Send(Report(order, '4', e.Time).Add(Tag.Text, PostOnlyText));
        else
            output.Send(Report(order, '8', e.Time).Add(Tag.OrdRejReason, RejectCode(e.Reason)).Add(Tag.Text, e.Reason.Text()));
    }

    public void On(SessionOrder order, in Traded e) => Trade(order, e, session.Settings.Ccp);

    public void Trade(SessionOrder order, in Traded e, string ccp)
    {
        if (e.IsCross)
        {
            crosses.Accept(order, e);
            return;
        }

        var side = order.Ticket.Terms.Side;
        var report = Fill(Head(order, order.Leaves.IsZero ? '2' : '1', e.Time).Add(Tag.ExecId, ExecIdOf(e, side)).Add(Tag.ExecTransType, '0'), e)
            .Add(Tag.LastLiquidityInd, e.Aggressor is null ? '4' : e.Aggressor == side ? '2' : '1')
            .Add(Tag.NoContraBrokers, 1).Add(Tag.ContraBroker, e.Cleared ? ccp : "SELF");
        output.Send(report);
    }

    public void On(SessionOrder order, in Locked e, Quantity cancelled) =>
        output.Send(Report(order, 'D', e.Time).Add(Tag.ExecRestatementReason, cancelled.IsZero ? 4 : 5).Add(Tag.Text, cancelled.IsZero ? null : CancelReason.Imbalance.Text()));

    // The dialect reports a broken cross once for each leg.
    public void On(SessionOrder order, Busted e)
    {
        foreach (var side in order.SidesIn(e.Trade))
        {
            var report = Head(order, '4', e.Time, FixCrosses.MemberIdOf(order.Ticket), side: side)
                .Add(Tag.ExecId, output.UniqueId).Add(Tag.ExecTransType, '1').Add(Tag.ExecRefId, ExecIdOf(e.Trade, side));
            output.Send(Fill(report, e.Trade).Add(Tag.Text, "busted: the venue has broken this trade"));
        }
    }

    public void On(SessionOrder order, TradeReviewed e)
    {
        string state = e.State switch { ReviewState.UnderReview => "is under review", ReviewState.Stands => "stands", _ => "is broken" };
        string askedBy = e.AskedBy is null ? "the venue" : e.AskedBy == order.Ticket.Terms.Side || e.Trade.IsCross ? "you" : "the counterparty";
        output.Send(output.Begin("B").Add(Tag.DeliverToCompId, order.Ticket.Naming.OnBehalfOf).Add(Tag.Headline, $"Trade {e.Trade.Id} {state}").Add(Tag.LinesOfText, 1)
            .Add(Tag.Text, $"{e.Trade.Quantity} {order.Ticket.Naming.Symbol} at {e.Trade.Price} on your {FixCrosses.MemberIdOf(order.Ticket)}; review asked for by {askedBy}"));
    }

    public void On(SessionOrder order, in Refreshed e) =>
        output.Send(Report(order, 'D', e.Time).Add(Tag.ExecRestatementReason, 4).Add(Tag.SecondaryOrderId, e.PublicId.Raw));

    public void On(SessionOrder order, in Restated e) =>
        output.Send(Report(order, 'D', e.Time).Add(Tag.ExecRestatementReason, 3).Add(Tag.Text, "tick: rounded onto the new tick table"));

    public void OnAmended(SessionOrder order, Change request, string previousClientId, Timestamp time) => Replace(order, previousClientId, time);

    public void Replace(SessionOrder order, string previousClientId, Timestamp time) =>
        output.Send(Report(order, '5', time, status: StatusOf(order) == '0' ? '5' : null).Add(Tag.OrigClOrdId, previousClientId));

    public void On(SessionOrder order, in Cancelled e, Change? request) => Cancel(order, e, request?.ClientId);

    public void Cancel(SessionOrder order, in Cancelled e, string? requestId) => output.Send(requestId is null
        ? Report(order, StatusOf(order), e.Time).Add(Tag.Text, e.Reason == CancelReason.PostOnly ? PostOnlyText : e.Reason.Text())
        : Report(order, '4', e.Time, requestId).Add(Tag.OrigClOrdId, order.Ticket.ClientId));

    public void On(SessionOrder order, in Refused e, Change request) =>
        CancelReject(order, request, e.Reason is RejectReason.UnknownOrder or RejectReason.Locked ? CancelTooLate : CancelRefused, e.Reason.Text(), order.Ticket.Naming.OnBehalfOf);

    public void OnWithdrawn(WithdrawalRequested done, Timestamp time)
    {
        if (done.Withdrawal is not { ClientId: { } clientId } asked)
            return;
        char scope = asked.Instrument is null ? '7' : '1';
        output.Send(output.Begin("r").Add(Tag.DeliverToCompId, asked.OnBehalfOf)
            .Add(Tag.ClOrdId, clientId).Add(Tag.OrderId, output.UniqueId).Add(Tag.MassCancelRequestType, scope)
            .Add(Tag.MassCancelResponse, scope).Add(Tag.TotalAffectedOrders, done.Cancelled).Add(Tag.TransactTime, time));
    }

    public void MassCancelReject(FixFields request, FixFault fault) =>
        output.Send(output.Begin("r").Add(Tag.DeliverToCompId, request.OnBehalfOf)
            .Add(Tag.ClOrdId, request[Tag.ClOrdId]).Add(Tag.OrderId, 0).Add(Tag.MassCancelRequestType, request[Tag.MassCancelRequestType])
            .Add(Tag.MassCancelResponse, '0').Add(Tag.MassCancelRejectReason, fault.Code == 1 ? 1 : 99)
            .Add(Tag.TransactTime, session.Batch.Now).Add(Tag.Text, fault.Cause));

    public void CancelReject(SessionOrder? order, Change request, int reason, string cause, string? onBehalfOf) =>
        output.Send(output.Begin("9").Add(Tag.DeliverToCompId, onBehalfOf).Add(Tag.ClOrdId, request.ClientId).Add(Tag.OrigClOrdId, request.NamedId)
            .Add(Tag.OrderId, order?.Id.Raw ?? 0).Add(Tag.OrdStatus, order is null ? '8' : StatusOf(order))
            .Add(Tag.CxlRejResponseTo, request.IsCancel ? '1' : '2').Add(Tag.CxlRejReason, reason).Add(Tag.Text, cause));

    public void Status(SessionOrder order) => output.Send(NoFill(Head(order, StatusOf(order), session.Batch.Now), isStatus: true));

    /// <summary>The reject of a repeated ClOrdID shows the state of the first order, which is untouched.</summary>
    public void Duplicate(SessionOrder first, string clientId, FixFault fault) =>
        output.Send(Report(first, '8', session.Batch.Now, clientId).Add(Tag.OrdRejReason, fault.Code).Add(Tag.Text, fault.Cause));

    /// <summary>Rejects a new order that reached no book, or without an id answers a status request, from the request's own fields.</summary>
    public void NoSuchOrder(FixFields request, OrderId? id, FixFault fault)
    {
        var listing = request.Listing(session.Services.Directory);
        var report = output.Begin("8").Add(Tag.DeliverToCompId, request.OnBehalfOf).Add(Tag.OrderId, id?.Raw ?? 0).Add(Tag.ExecType, '8').Add(Tag.OrdStatus, '8')
            .Add(Tag.Symbol, listing?.Umtf ?? request[Tag.Symbol] ?? "[N/A]").Add(Tag.Currency, listing?.Currency ?? request[Tag.Currency])
            .Add(Tag.OrderQty, request.PlainNumber(Tag.OrderQty) ?? "0").Add(Tag.ExpireTime, request.Time(Tag.ExpireTime))
            .Add(Tag.CumQty, 0).Add(Tag.LeavesQty, 0).Add(Tag.AvgPx, 0).Add(Tag.TransactTime, session.Batch.Now);
        ReadOnlySpan<int> repeated =
        [
            Tag.ClOrdId, Tag.Side, Tag.IdSource, Tag.SecurityId, Tag.SecurityExchange, Tag.OrdType, Tag.Price, Tag.TimeInForce, Tag.ExpireDate,
            Tag.MinQty, Tag.MaxFloor, Tag.Account, Tag.OrderCapacity,
        ];
        foreach (int tag in repeated)
            report.Add(tag, request.Repeatable(tag));
        output.Send(NoFill(report, isStatus: id is null).Add(Tag.OrdRejReason, fault.Code).Add(Tag.Text, fault.Cause));
    }

    private FixWriter Report(SessionOrder order, char execType, Timestamp time, string? clientId = null, char? status = null) =>
        NoFill(Head(order, execType, time, clientId, status), isStatus: false);

    private FixWriter Fill(FixWriter report, in Traded trade) => report
        .Add(Tag.LastPx, trade.Price).Add(Tag.LastShares, trade.Quantity).Add(Tag.TrdMatchId, trade.Id.Raw)
        .Add(Tag.LastMkt, trade.Kind == TradeKind.Auction ? session.Services.Venue.AodMic : session.Services.Venue.Mic);

    private FixWriter NoFill(FixWriter report, bool isStatus) =>
        report.Add(Tag.ExecId, isStatus ? "0" : output.UniqueId).Add(Tag.ExecTransType, isStatus ? '3' : '0').Add(Tag.LastPx, 0).Add(Tag.LastShares, 0);

    private FixWriter Head(SessionOrder order, char execType, Timestamp time, string? clientId = null, char? status = null, Side? side = null)
    {
        var (latestId, book, naming, terms, details, _, _) = order.Ticket;
        if (session.Services.Directory.Find(new InstrumentId(book.Number)) is { } listing)
            naming = naming.Following(listing);
        return output.Begin("8").Add(Tag.DeliverToCompId, naming.OnBehalfOf)
            .Add(Tag.ClOrdId, clientId ?? latestId).Add(Tag.OrderId, order.Id.Raw).Add(Tag.ExecType, execType).Add(Tag.OrdStatus, status ?? StatusOf(order))
            .Add(naming).Add(Tag.Side, FixCodes.Of(side ?? terms.Side)).Add(Tag.OrderQty, terms.Quantity)
            .Add(Tag.OrdType, book.Kind == ActorKind.Mac ? '5' : '2').Add(Tag.Price, terms.Price)
            .Add(Tag.TimeInForce, FixCodes.Of(terms.TimeInForce)).Add(Tag.ExpireTime, terms.ExpireAt)
            .Add(Tag.ExpireDate, terms.ExpireOn)
            .Add(Tag.MinQty, terms.MinQuantity).Add(Tag.MaxFloor, terms.Display)
            .Add(Tag.Account, details.Account).Add(Tag.OrderCapacity, FixCodes.Of(details.Capacity))
            .Add(Tag.CumQty, order.Executed).Add(Tag.LeavesQty, order.Leaves).Add(Tag.AvgPx, AveragePrice(order)).Add(Tag.TransactTime, time);
    }

    private static string ExecIdOf(in Traded trade, Side side) => $"{(trade.IsCross ? 'X' : side == Side.Buy ? 'B' : 'S')}{trade.Id.Value}";

    private static decimal AveragePrice(SessionOrder order) => order.Executed.IsZero ? 0 : decimal.Round(order.FilledValue / order.Executed.Shares, 8);

    private static char StatusOf(SessionOrder order) => order.Status switch
    {
        OrderStatus.Pending => 'A',
        OrderStatus.Open => order.Executed.IsZero ? '0' : '1',
        OrderStatus.Filled => order.Broken.IsZero ? '2' : '4',
        OrderStatus.Cancelled => '4',
        OrderStatus.Expired => 'C',
        _ => '8',
    };

    // OrdRejReason (103).
    private static int RejectCode(RejectReason reason) => reason switch
    {
        RejectReason.Relisted => 1,
        RejectReason.Closed or RejectReason.Halted or RejectReason.Suspended => 2,
        RejectReason.Consideration or RejectReason.MaxQuantity => 3,
        _ => 0,
    };
}
