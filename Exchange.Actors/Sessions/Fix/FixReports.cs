using System.Globalization;

namespace Exchange.Actors.Sessions.Fix;

/// <summary>Execution Reports, and the rejects of cancels, replaces and mass cancels.</summary>
internal sealed class FixReports(SessionContext session, FixOutput output) : IOrderReports
{
    // CxlRejReason (102).
    public const int CancelTooLate = 0, CancelUnknownOrder = 1, CancelRefused = 2;

    private const string PostOnlyText = "PO";

    public void On(SessionOrder order, in Accepted e) => output.Send(Report(order, '0', e.Time));

    public void On(SessionOrder order, in Rejected e) => output.Send(e.Reason == RejectReason.WouldTrade
        ? Report(order, '4', e.Time).Add(Tag.Text, PostOnlyText)
        : Report(order, '8', e.Time).Add(Tag.OrdRejReason, RejectCode(e.Reason)).Add(Tag.Text, e.Reason.Text()));

    public void On(SessionOrder order, in Traded e)
    {
        var side = order.Ticket.Terms.Side;
        var report = Head(order, StatusOf(order), e.Time)
            .Add(Tag.ExecId, $"{(side == Side.Buy ? 'B' : 'S')}{e.Id.Value}").Add(Tag.ExecTransType, '0')
            .Add(Tag.LastPx, e.Price).Add(Tag.LastShares, e.Quantity).Add(Tag.LastMkt, session.Services.Venue.Mic)
            .Add(Tag.LastLiquidityInd, e.Aggressor == side ? '2' : '1').Add(Tag.TrdMatchId, e.Id.Raw)
            .Add(Tag.NoContraBrokers, 1).Add(Tag.ContraBroker, e.Cleared ? session.Settings.Ccp : "SELF");
        output.Send(report);
    }

    public void On(SessionOrder order, in Refreshed e) =>
        output.Send(Report(order, 'D', e.Time).Add(Tag.ExecRestatementReason, 4).Add(Tag.SecondaryOrderId, e.PublicId.Raw));

    public void On(SessionOrder order, in Restated e) =>
        output.Send(Report(order, 'D', e.Time).Add(Tag.ExecRestatementReason, 3).Add(Tag.Text, "tick: rounded onto the new tick table"));

    public void OnAmended(SessionOrder order, string previousClientId, Timestamp time) =>
        output.Send(Report(order, '5', time, status: StatusOf(order) == '0' ? '5' : null).Add(Tag.OrigClOrdId, previousClientId));

    public void On(SessionOrder order, in Cancelled e, Change? request) => output.Send(request is null
        ? Report(order, StatusOf(order), e.Time).Add(Tag.Text, e.Reason == CancelReason.PostOnly ? PostOnlyText : e.Reason.Text())
        : Report(order, '4', e.Time, request.ClientId).Add(Tag.OrigClOrdId, order.Ticket.ClientId));

    public void On(SessionOrder order, in Refused e, Change request) =>
        CancelReject(order, request, e.Reason == RejectReason.UnknownOrder ? CancelTooLate : CancelRefused, e.Reason.Text(), order.Ticket.Naming.OnBehalfOf);

    public void OnWithdrawn(WithdrawalRequested done, Timestamp time)
    {
        if (done.Withdrawal is not { ClientId: { } clientId } asked)
            return;
        char scope = asked.Instrument is null ? '7' : '1';
        output.Send(output.Begin("r").Add(Tag.ClOrdId, clientId).Add(Tag.OrderId, Unique()).Add(Tag.MassCancelRequestType, scope)
            .Add(Tag.MassCancelResponse, scope).Add(Tag.TotalAffectedOrders, done.Cancelled).Add(Tag.TransactTime, time));
    }

    public void MassCancelReject(FixFields request, FixFault fault) =>
        output.Send(output.Begin("r").Add(Tag.ClOrdId, request[Tag.ClOrdId]).Add(Tag.OrderId, 0).Add(Tag.MassCancelRequestType, request[Tag.MassCancelRequestType])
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
        var report = output.Begin("8").Add(Tag.DeliverToCompId, request.OnBehalfOf).Add(Tag.OrderId, id?.Raw ?? 0).Add(Tag.ExecType, '8').Add(Tag.OrdStatus, '8')
            .Add(Tag.Symbol, request[Tag.Symbol] ?? "[N/A]").Add(Tag.OrderQty, request.PlainNumber(Tag.OrderQty) ?? "0").Add(Tag.Price, request.PlainNumber(Tag.Price))
            .Add(Tag.CumQty, 0).Add(Tag.LeavesQty, 0).Add(Tag.AvgPx, 0).Add(Tag.TransactTime, session.Batch.Now);
        foreach (int tag in (ReadOnlySpan<int>)[Tag.ClOrdId, Tag.Side, Tag.SecurityId])
            report.Add(tag, request[tag]);
        output.Send(NoFill(report, isStatus: id is null).Add(Tag.OrdRejReason, fault.Code).Add(Tag.Text, fault.Cause));
    }

    private FixWriter Report(SessionOrder order, char execType, Timestamp time, string? clientId = null, char? status = null) =>
        NoFill(Head(order, execType, time, clientId, status), isStatus: false);

    private FixWriter NoFill(FixWriter report, bool isStatus) =>
        report.Add(Tag.ExecId, isStatus ? "0" : Unique()).Add(Tag.ExecTransType, isStatus ? '3' : '0').Add(Tag.LastPx, 0).Add(Tag.LastShares, 0);

    private FixWriter Head(SessionOrder order, char execType, Timestamp time, string? clientId = null, char? status = null)
    {
        var (latestId, _, naming, terms, details) = order.Ticket;
        return output.Begin("8").Add(Tag.DeliverToCompId, naming.OnBehalfOf)
            .Add(Tag.ClOrdId, clientId ?? latestId).Add(Tag.OrderId, order.Id.Raw).Add(Tag.ExecType, execType).Add(Tag.OrdStatus, status ?? StatusOf(order))
            .Add(Tag.Symbol, naming.Symbol).Add(Tag.IdSource, naming.IdSource).Add(Tag.SecurityId, naming.SecurityId)
            .Add(Tag.SecurityExchange, naming.Exchange).Add(Tag.Currency, naming.Currency)
            .Add(Tag.Side, FixCodes.Of(terms.Side)).Add(Tag.OrderQty, terms.Quantity).Add(Tag.OrdType, '2').Add(Tag.Price, terms.Price)
            .Add(Tag.TimeInForce, FixCodes.Of(terms.TimeInForce)).Add(Tag.ExpireTime, terms.ExpireAt)
            .Add(Tag.ExpireDate, terms.ExpireOn?.ToString("yyyyMMdd", CultureInfo.InvariantCulture))
            .Add(Tag.MinQty, terms.MinQuantity).Add(Tag.MaxFloor, terms.Display)
            .Add(Tag.Account, details.Account).Add(Tag.OrderCapacity, FixCodes.Of(details.Capacity))
            .Add(Tag.CumQty, order.Filled).Add(Tag.LeavesQty, order.Leaves).Add(Tag.AvgPx, AveragePrice(order)).Add(Tag.TransactTime, time);
    }

    private string Unique() => $"{session.Id.Number}-{output.Serial}";

    private static decimal AveragePrice(SessionOrder order) => order.Filled.IsZero ? 0 : decimal.Round(order.FilledValue / order.Filled.Shares, 8);

    private static char StatusOf(SessionOrder order) => order.Status switch
    {
        OrderStatus.Pending => 'A',
        OrderStatus.Open => order.Filled.IsZero ? '0' : '1',
        OrderStatus.Filled => '2',
        OrderStatus.Cancelled => '4',
        OrderStatus.Expired => 'C',
        _ => '8',
    };

    // OrdRejReason (103).
    private static int RejectCode(RejectReason reason) => reason switch
    {
        RejectReason.Closed or RejectReason.Halted => 2,
        RejectReason.Consideration or RejectReason.MaxQuantity => 3,
        _ => 0,
    };
}
