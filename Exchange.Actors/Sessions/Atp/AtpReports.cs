using Exchange.Contracts.Atp;

namespace Exchange.Actors.Sessions.Atp;

/// <summary>The venue's business messages, for what books report.</summary>
internal sealed class AtpReports(SessionContext session, AtpOutput output, AtpRefs refs, IList<string> ccps) : IOrderReports
{
    private const byte SelfCleared = 1, FirstCcp = 2, OtherCcp = 255;

    // An order is acknowledged with its outcome, and a cross with its trade.
    public void On(SessionOrder order, in Accepted e)
    {
    }

    public void On(SessionOrder order, in EntryOutcome e)
    {
        var status = e.Ended is { } reason ? AtpReasons.StatusOf(reason, order.Ticket)
            : e.Traded == order.Ticket.Terms.Quantity ? AtpStatus.Filled
            : AtpStatus.Acknowledged;
        output.Send(new AtpOrderAddResponse(RefOf(order), e.PublicId, status, e.Traded, e.Time, TagOf(order)));
    }

    public void On(SessionOrder order, in Rejected e)
    {
        var status = e.Reason == RejectReason.WouldTrade ? AtpStatus.Cancelled(AtpCancelReason.PostOnly) : AtpReasons.StatusOf(e.Reason);
        if (order.Ticket.Cross is null)
            output.Send(new AtpOrderAddResponse(RefOf(order), default, status, default, e.Time, TagOf(order)));
        else
            output.Send(new AtpTradeCaptureResponse(status, default, RefOf(order), TagOf(order)));
    }

    public void On(SessionOrder order, in Traded e)
    {
        if (e.IsCross)
        {
            output.Send(new AtpTradeCaptureResponse(AtpStatus.Acknowledged, e.Id, RefOf(order), TagOf(order)));
            return;
        }
        var liquidity = e.Kind switch
        {
            TradeKind.Auction => AtpLiquidity.AuctionOnDemand,
            TradeKind.Closing => AtpLiquidity.MarketAtClose,
            _ when e.Aggressor != order.Ticket.Terms.Side => AtpLiquidity.Added,
            TradeKind.Hidden => AtpLiquidity.RemovedHidden,
            _ => AtpLiquidity.Removed,
        };
        SendTrade(order, e.Quantity, e.Price, e.Id, e.Cleared ? CcpCode() : SelfCleared, liquidity, e.Time);
    }

    public void On(SessionOrder order, in Refreshed e) => output.Send(new AtpIcebergRefresh(RefOf(order), order.FirstPublicId, e.PublicId, e.Shown));

    public void On(SessionOrder order, in Locked e, Quantity cancelled)
    {
        SendTrade(order, e.Matched, default, default, 0, AtpLiquidity.MarketAtClose, e.Time);
        if (!cancelled.IsZero)
            On(order, new Cancelled(e.Time, e.Id, cancelled, CancelReason.Imbalance), null);
    }

    public void On(SessionOrder order, Busted e)
    {
        foreach (var side in order.SidesIn(e.Trade))
            output.Send(new AtpTradeBust(RefOf(order), e.Trade.Quantity, e.Trade.Price, side, e.Trade.Id, e.Time));
    }

    public void OnAmended(SessionOrder order, Change request, string previousClientId, Timestamp time) =>
        Answer(order, request, order.IsLive ? AtpStatus.Modified : AtpStatus.ModifiedToNothing, time);

    public void On(SessionOrder order, in Cancelled e, Change? request)
    {
        // Such a cancel of an order that was never shown is the order's outcome, which has been sent already.
        if (e.Reason is CancelReason.Ioc or CancelReason.Fok or CancelReason.PostOnly && order.FirstPublicId == default)
            return;
        var status = AtpReasons.StatusOf(e.Reason, order.Ticket);
        if (request is null)
            output.Send(new AtpOrderCancelResponse(RefOf(order), 0, status, e.Time, TagOf(order)));
        else
            Answer(order, request, status, e.Time);
    }

    public void On(SessionOrder order, in Refused e, Change request) => Answer(order, request, AtpReasons.StatusOf(e.Reason), e.Time);

    // Only an order that is carried overnight is restated, and ATP has no such order.
    public void On(SessionOrder order, in Restated e)
    {
    }

    // ATP has no message for a review, only for a bust.
    public void On(SessionOrder order, TradeReviewed e)
    {
    }

    // ATP has no mass cancel to answer.
    public void OnWithdrawn(WithdrawalRequested done, Timestamp time)
    {
    }

    private static ulong TagOf(SessionOrder order) => order.Ticket.Ref?.UserTag ?? 0;

    private uint RefOf(SessionOrder order) => refs.Of(order, order.Ticket.Ref);

    private void Answer(SessionOrder order, Change request, AtpStatus status, Timestamp time)
    {
        var (number, tag) = (refs.Of(order, request.Ref), request.Ref?.UserTag ?? 0);
        if (request.IsCancel)
            output.Send(new AtpOrderCancelResponse(RefOf(order), number, status, time, tag));
        else
            output.Send(new AtpOrderModifyResponse(RefOf(order), number, status, time, tag));
    }

    private void SendTrade(SessionOrder order, Quantity quantity, Price price, TradeId id, byte ccp, AtpLiquidity liquidity, Timestamp time) => output.Send(
        new AtpTrade(RefOf(order), quantity, price, order.Ticket.Terms.Side, id, ccp, liquidity, new InstrumentId(order.Ticket.Book.Number), time, TagOf(order)));

    private byte CcpCode()
    {
        for (int index = 0; index < Math.Min(ccps.Count, OtherCcp - FirstCcp); index++)
        {
            if (ccps[index].Equals(session.Settings.Ccp, StringComparison.OrdinalIgnoreCase))
                return (byte)(FirstCcp + index);
        }
        return OtherCcp;
    }
}
