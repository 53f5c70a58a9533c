namespace Exchange.Actors.Sessions;

/// <summary>Counts what a member is told, on the way to telling it. A recovery tells nothing, and so counts nothing.</summary>
internal sealed class MeteredReports(SessionMeter meter, IOrderReports member) : IOrderReports
{
    public void On(SessionOrder order, in Accepted e)
    {
        meter.Answered(order);
        member.On(order, e);
    }

    public void On(SessionOrder order, in Rejected e)
    {
        meter.Answered(order);
        CountReject(order, e.Reason);
        member.On(order, e);
    }

    public void On(SessionOrder order, in Refused e, Change request)
    {
        meter.Today.Refused(order.Ticket.Book, order.Leaves, request.IsCancel);
        CountReject(order, e.Reason);
        member.On(order, e, request);
    }

    public void On(SessionOrder order, in Traded e)
    {
        meter.Today.Execute(order, e.Quantity.Raw);
        if (order.Id == e.Buy)
            meter.Trades++;
        if (e is { Kind: TradeKind.Lit or TradeKind.Hidden, Aggressor: { } side } && order.Id == e.OrderOn(side))
            meter.TradesAgainst[e.OrderOn(side.Opposite()).Session.Value]++;
        else if (e.IsCross && (e.Flags & TradeFlag.Late) != 0)
            (meter.LastLateCross, meter.LateCrosses) = (e.Id, meter.LateCrosses + 1);
        member.On(order, e);
    }

    public void On(SessionOrder order, Busted e)
    {
        meter.Today.Execute(order, -e.Trade.Quantity.Raw);
        member.On(order, e);
    }

    public void OnAmended(SessionOrder order, Change request, string previousClientId, Timestamp time)
    {
        meter.Today.Count(order.Ticket.Book, order.Leaves);
        member.OnAmended(order, request, previousClientId, time);
    }

    public void On(SessionOrder order, in Cancelled e, Change? request)
    {
        if (OrderCounts.Counts(e.Reason))
            meter.Today.Count(order.Ticket.Book, e.Quantity);
        else if (e.Reason == CancelReason.SelfTrade)
            meter.SelfTradesPrevented++;
        member.On(order, e, request);
    }

    public void OnWithdrawn(WithdrawalRequested done, Timestamp time)
    {
        if (done.Withdrawal.Reason == CancelReason.Member)
            meter.Requests++;
        member.OnWithdrawn(done, time);
    }

    public void On(SessionOrder order, in EntryOutcome e) => member.On(order, e);

    public void On(SessionOrder order, in Refreshed e) => member.On(order, e);

    public void On(SessionOrder order, in Restated e) => member.On(order, e);

    public void On(SessionOrder order, in Locked e, Quantity cancelled) => member.On(order, e, cancelled);

    public void On(SessionOrder order, TradeReviewed e) => member.On(order, e);

    private void CountReject(SessionOrder order, RejectReason reason)
    {
        if (reason == RejectReason.Collar)
            meter.LastOutsideCollar = new InstrumentId(order.Ticket.Book.Number);
        meter.Rejects[(int)reason]++;
    }
}
