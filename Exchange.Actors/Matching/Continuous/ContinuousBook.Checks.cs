using System.Runtime.CompilerServices;

namespace Exchange.Actors.Matching;

// Everything that can turn a request down. Nothing here changes the book, so a rejected order leaves no trace.
internal sealed partial class ContinuousBook
{
    private enum Outcome : byte
    {
        Match,
        NothingToMatch,
        CancelPostOnly,
        CancelFok,
    }

    private static RejectReason CheckFields(in OrderTerms terms, Timestamp now)
    {
        bool immediate = terms.TimeInForce is TimeInForce.Ioc or TimeInForce.Fok;
        if (terms.Quantity.IsZero)
            return RejectReason.InvalidQuantity;
        if (terms.Price is not { IsValid: true })
            return RejectReason.InvalidPrice;
        if (terms.Type == OrderType.Peg)
            return RejectReason.InvalidType;
        if (terms.TimeInForce == TimeInForce.Gfa || (immediate && (terms.Type != OrderType.Limit || terms.Display is not null)))
            return RejectReason.InvalidDuration;
        if (terms.Display is { } display && (display.IsZero || display > terms.Quantity))
            return RejectReason.InvalidDisplay;
        if (terms.MinQuantity is not null)
            return RejectReason.InvalidMinQuantity;
        bool expiryFits = terms.TimeInForce == TimeInForce.Gtd ? terms.ExpireAt > now : terms.ExpireAt is null;
        return expiryFits && terms.ExpireOn is null ? RejectReason.None : RejectReason.InvalidExpiry;
    }

    private static RejectReason CheckFields(in AmendOrder request, in RestingOrder order)
    {
        if (request.Quantity is { IsZero: true })
            return RejectReason.InvalidQuantity;
        if (request.Price is { IsValid: false })
            return RejectReason.InvalidPrice;

        // A smaller total lowers the peak with it; only raising the peak above the total is a mistake.
        if (request.Display is { } display
            && (!order.IsIceberg || display.IsZero || (display > order.Display && display > (request.Quantity ?? order.Quantity))))
            return RejectReason.InvalidDisplay;
        return RejectReason.None;
    }

    private RejectReason CheckOrder(in RestingOrder order, in MemberStamp stamp, bool isReduction)
    {
        // R 2.5.
        if (order.Type == OrderType.Limit && stamp.Has(MemberRules.Proprietary))
            return RejectReason.PostOnlyRequired;
        var reason = isReduction ? RejectReason.None : Checks.Limits(order.Price, order.Quantity, stamp);
        return reason == RejectReason.None && order.IsIceberg ? Checks.IcebergSize(order.Price, order.Quantity) : reason;
    }

    /// <summary>Works out what an incoming order would do, as far as that decides whether it may.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private RejectReason Foresee(in RestingOrder order, out Outcome outcome)
    {
        if (_orders.LadderOf(order.Side.Opposite()).Reaches(order.Price))
            return ForeseeCrossing(order, out outcome);
        outcome = order.TimeInForce == TimeInForce.Fok ? Outcome.CancelFok : Outcome.NothingToMatch;
        return CheckResting(order);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private RejectReason ForeseeCrossing(in RestingOrder order, out Outcome outcome)
    {
        outcome = Outcome.Match;
        var opposite = _orders.LadderOf(order.Side.Opposite());
        if (order.Type == OrderType.Limit)
        {
            var (unfilled, breachesCollar) = TrySweep(order, opposite);
            if (order.TimeInForce == TimeInForce.Fok && !unfilled.IsZero)
                outcome = Outcome.CancelFok;
            else if (breachesCollar)
                return RejectReason.Collar;
            return unfilled.IsZero ? RejectReason.None : CheckResting(order);
        }
        if (order.Type == OrderType.Pocr && CrossesOtherMember(order, opposite))
            return RejectReason.WouldTrade;
        if (order.Type == OrderType.Pocr && PreventsSelfTrades(order))
            return CheckResting(order);
        outcome = Outcome.CancelPostOnly;
        return RejectReason.None;
    }

    // §2.2: nothing could trade with a bid above the collar or an offer below it, so it would block the book.
    private RejectReason CheckResting(in RestingOrder order) =>
        !Checks.Collar.Contains(order.Price) && order.TimeInForce is TimeInForce.Day or TimeInForce.Gtd
        && (order.Side == Side.Buy ? order.Price > Checks.Collar.High : order.Price < Checks.Collar.Low) ? RejectReason.Collar : RejectReason.None;

    private (Quantity Unfilled, bool BreachesCollar) TrySweep(in RestingOrder order, Ladder opposite)
    {
        var unfilled = order.Leaves;
        bool breachesCollar = false;
        for (int level = opposite.Best; !unfilled.IsZero && opposite.Reaches(level, order.Price); level = opposite.Behind(level))
        {
            for (int slot = _orders.LevelAt(level).Lit.First; slot != 0 && !unfilled.IsZero; slot = _orders[slot].Lit.Next)
            {
                ref var resting = ref _orders[slot].Order;
                if (IsSelfTrade(order, resting))
                    continue;
                unfilled -= Quantity.Min(unfilled, resting.Leaves);
                breachesCollar |= !Checks.Collar.Contains(resting.Price);
            }
        }
        return (unfilled, breachesCollar);
    }

    private bool CrossesOtherMember(in RestingOrder order, Ladder opposite)
    {
        for (int level = opposite.Best; opposite.Reaches(level, order.Price); level = opposite.Behind(level))
        {
            for (int slot = _orders.LevelAt(level).Lit.First; slot != 0; slot = _orders[slot].Lit.Next)
            {
                if (_orders[slot].Order.Member != order.Member)
                    return true;
            }
        }
        return false;
    }

    private static bool PreventsSelfTrades(in RestingOrder order) => (order.Rules & MemberRules.PreventSelfTrades) != 0;

    private static bool IsSelfTrade(in RestingOrder incoming, in RestingOrder resting) => resting.Member == incoming.Member && PreventsSelfTrades(incoming);
}
