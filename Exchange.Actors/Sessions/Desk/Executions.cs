namespace Exchange.Actors.Sessions;

/// <summary>Applies books' events to a session's orders and reports each to the member. Recovery passes no reports.</summary>
internal sealed class Executions(SessionId session, Blotter blotter, SessionMeter meter)
{
    public void Apply(object @event, IOrderReports? reports)
    {
        switch (@event)
        {
            case Accepted e:
                var accepted = blotter.SetStatus(blotter.Orders[e.Id], OrderStatus.Open);
                reports?.On(accepted, e);
                break;
            case EntryOutcome e:
                var entered = blotter.Orders[e.Id];
                entered.FirstPublicId = e.PublicId;
                reports?.On(entered, e);
                break;
            case Cancelled e:
                Apply(e, reports);
                break;
            case Traded e:
                var first = e.Aggressor ?? Side.Buy;
                Fill(e.OrderOn(first), e, reports);
                if (!e.IsCross)
                    Fill(e.OrderOn(first.Opposite()), e, reports);
                break;
            case Amended e:
                var amended = blotter.Orders[e.Id];
                var total = amended.IsLocked ? e.Leaves : e.Quantity;
                var terms = amended.Ticket.Terms with { Price = e.Price, Quantity = total, Display = e.Display.IsZero ? null : e.Display };
                Amend(amended, blotter.Answer(e.Request), terms, e.Time, reports);
                break;
            case Rejected e:
                var status = e.Reason == RejectReason.WouldTrade ? OrderStatus.Cancelled : OrderStatus.Rejected;
                var rejected = blotter.SetStatus(blotter.Orders[e.Id], status);
                reports?.On(rejected, e);
                break;
            case Refused e:
                var request = blotter.Answer(e.Request);
                reports?.On(blotter.Find(e.Id)!, e, request);
                break;
            case Refreshed e:
                reports?.On(blotter.Orders[e.Id], e);
                break;
            case Restated e:
                var restated = blotter.Orders[e.Id];
                restated.Ticket = restated.Ticket with { Terms = restated.Ticket.Terms with { Price = e.Price } };
                reports?.On(restated, e);
                break;
            case Locked { Matched.IsZero: true }:
                break;
            case Locked e:
                var locked = blotter.Orders[e.Id];
                var unmatched = locked.Ticket.Terms.Quantity - e.Matched;
                locked.IsLocked = true;
                locked.Ticket = locked.Ticket with { Terms = locked.Ticket.Terms with { Quantity = e.Matched } };
                reports?.On(locked, e, unmatched);
                break;
            case Busted e:
                Apply(e, reports);
                break;
            case TradeReviewed e:
                blotter.Apply(e);
                foreach (var order in OwnSides(e.Trade))
                    reports?.On(order, e);
                break;
            case Withdrawn e:
                if (blotter.Answer(e) is { } withdrawal)
                    reports?.OnWithdrawn(withdrawal, e.Time);
                break;
            default:
                blotter.Apply(@event);
                break;
        }
    }

    private void Apply(in Cancelled e, IOrderReports? reports)
    {
        var order = blotter.Orders[e.Id];
        // The report of the lock has already told the member that the unmatched rest is cancelled.
        if (e.Reason == CancelReason.Imbalance && order.IsLocked)
            return;
        var request = e.Request.IsNone ? null : blotter.Answer(e.Request);
        if (request is { IsCancel: false })
        {
            Amend(blotter.SetStatus(order, OrderStatus.Filled), request, order.Ticket.Terms with { Quantity = order.Filled }, e.Time, reports);
            return;
        }
        bool hasExpired = e.Reason is CancelReason.Expired or CancelReason.Imbalance;
        blotter.End(order, hasExpired ? OrderStatus.Expired : OrderStatus.Cancelled, e.Time);
        reports?.On(order, e, request);
    }

    private void Apply(Busted e, IOrderReports? reports)
    {
        foreach (var order in OwnSides(e.Trade))
        {
            if (e.CutsOrders && order.IsLive)
                order.Cut(e.Trade.Quantity);
            else
                order.Broken += e.Trade.Quantity;
            order.FilledValue -= ValueOf(e.Trade);
            reports?.On(order, e);
        }
    }

    private void Fill(OrderId id, in Traded trade, IOrderReports? reports)
    {
        if (id.Session != session)
            return;
        var order = blotter.Orders[id];
        order.Filled += trade.Quantity;
        order.FilledValue += ValueOf(trade);
        if (order.Leaves.IsZero)
            blotter.End(order, OrderStatus.Filled, trade.Time);
        reports?.On(order, trade);
    }

    private void Amend(SessionOrder order, Change change, in OrderTerms terms, Timestamp time, IOrderReports? reports)
    {
        if (reports is not null)
            meter.Amending(order);
        var before = order.Ticket;
        var tagged = (before.Ref, change.Ref) is ({ } named, { } latest) ? named with { UserTag = latest.UserTag } : before.Ref;
        order.Ticket = before with { ClientId = change.ClientId, Terms = terms, Details = before.Details.With(change.Details), Ref = tagged };
        reports?.OnAmended(order, change, before.ClientId, time);
    }

    /// <summary>The session's orders in a trade. One that was forgotten during an outage is rebuilt from the trade.</summary>
    private IEnumerable<SessionOrder> OwnSides(Traded trade) =>
        from side in trade.IsCross ? [Side.Buy] : new[] { Side.Buy, Side.Sell }
        let id = trade.OrderOn(side)
        where id.Session == session
        select blotter.Orders.Open(id) ?? new SessionOrder(id, new Ticket(
            id.ToString(), default, new Naming("[N/A]", ""), new OrderTerms(side, trade.Quantity, trade.Price), OrderDetails.Default))
        {
            Status = OrderStatus.Filled,
            Filled = trade.Quantity,
            FilledValue = ValueOf(trade),
        };

    private static decimal ValueOf(in Traded trade) => trade.Price.ToDecimal() * trade.Quantity.Shares;
}
