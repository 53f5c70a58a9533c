using System.Runtime.CompilerServices;

namespace Exchange.Actors.Matching;

/// <summary>What the checks found that an incoming order will do.</summary>
internal enum MatchOutcome : byte { Match, NothingToMatch, CancelPostOnly, CancelFok }

/// <summary>The continuous book's reasons to reject a request. They only read the book, so a rejection leaves no trace.</summary>
internal readonly struct ContinuousChecks(EntryChecks checks, RestingOrders orders)
{
    public EntryChecks Entry => checks;

    public static RejectReason CheckFields(in OrderTerms terms, Timestamp now) =>
        terms.Quantity.IsZero ? RejectReason.InvalidQuantity
        : terms.Price is not { IsValid: true } ? RejectReason.InvalidPrice
        : terms.Type == OrderType.Peg ? RejectReason.InvalidType
        : terms.TimeInForce == TimeInForce.Gfa ? RejectReason.InvalidDuration
        : terms.TimeInForce is TimeInForce.Ioc or TimeInForce.Fok
            && (terms.Type != OrderType.Limit || terms.Display is not null) ? RejectReason.InvalidDuration
        : terms.Display is { } display && (display.IsZero || display > terms.Quantity) ? RejectReason.InvalidDisplay
        : terms.MinQuantity is not null ? RejectReason.InvalidMinQuantity
        : (terms.TimeInForce == TimeInForce.Gtd ? terms.ExpireAt > now : terms.ExpireAt is null)
            && terms.ExpireOn is null ? RejectReason.None
        : RejectReason.InvalidExpiry;

    // A smaller total lowers the peak with it; only raising the peak above the total is a mistake.
    public static RejectReason CheckFields(in AmendOrder request, in RestingOrder order) =>
        request.Quantity is { IsZero: true } ? RejectReason.InvalidQuantity
        : request.Price is { IsValid: false } ? RejectReason.InvalidPrice
        : request.Display is not { } display ? RejectReason.None
        : !order.IsIceberg || display.IsZero ? RejectReason.InvalidDisplay
        : display > order.Display && display > (request.Quantity ?? order.Quantity) ? RejectReason.InvalidDisplay
        : RejectReason.None;

    /// <summary>Checks a new or amended order against the limits, then against the orders that it would meet.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public RejectReason Check(in RestingOrder order, in MemberStamp stamp, bool isReduction, out MatchOutcome outcome)
    {
        outcome = order.TimeInForce == TimeInForce.Fok ? MatchOutcome.CancelFok : MatchOutcome.NothingToMatch;
        // R 2.5: a proprietary member may only post.
        if (order.Type == OrderType.Limit && stamp.Has(MemberRules.Proprietary))
            return RejectReason.PostOnlyRequired;
        var reason = isReduction ? RejectReason.None : checks.Limits(order.Price, order.Quantity, stamp);
        if (reason == RejectReason.None && order.IsIceberg)
            reason = checks.IcebergSize(order.Price, order.Quantity);
        if (reason != RejectReason.None || isReduction)
            return reason;
        bool crosses = orders.LadderOf(order.Side.Opposite()).Reaches(order.Price);
        return crosses ? CheckCrossing(order, out outcome) : CheckResting(order);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private RejectReason CheckCrossing(in RestingOrder order, out MatchOutcome outcome)
    {
        outcome = MatchOutcome.Match;
        var opposite = orders.LadderOf(order.Side.Opposite());
        if (order.Type == OrderType.Limit)
        {
            var (unfilled, breachesCollar) = SimulateSweep(order, opposite);
            if (order.TimeInForce == TimeInForce.Fok && !unfilled.IsZero)
                outcome = MatchOutcome.CancelFok;
            else if (breachesCollar)
                return RejectReason.Collar;
            return unfilled.IsZero ? RejectReason.None : CheckResting(order);
        }
        if (order.Type == OrderType.Pocr && CrossesOtherMember(order, opposite))
            return RejectReason.WouldTrade;
        if (order.Type == OrderType.Pocr && Matcher.PreventsSelfTrades(order))
            return CheckResting(order);
        outcome = MatchOutcome.CancelPostOnly;
        return RejectReason.None;
    }

    // §2.2: nothing could trade with a bid above the collar or an offer below it, so it would block the book.
    private RejectReason CheckResting(in RestingOrder order) =>
        !checks.Collar.Contains(order.Price) && order.TimeInForce is TimeInForce.Day or TimeInForce.Gtd
        && (order.Side == Side.Buy ? order.Price > checks.Collar.High : order.Price < checks.Collar.Low)
            ? RejectReason.Collar : RejectReason.None;

    private (Quantity Unfilled, bool BreachesCollar) SimulateSweep(in RestingOrder order, Ladder opposite)
    {
        var unfilled = order.Leaves;
        bool breachesCollar = false;
        for (int level = opposite.Best; !unfilled.IsZero && opposite.Reaches(level, order.Price); level = opposite.Behind(level))
        {
            for (int slot = orders.LevelAt(level).Lit.First; slot != 0 && !unfilled.IsZero; slot = orders[slot].Lit.Next)
            {
                ref var resting = ref orders[slot].Order;
                if (Matcher.IsSelfTrade(order, resting))
                    continue;
                unfilled -= Quantity.Min(unfilled, resting.Leaves);
                breachesCollar |= !checks.Collar.Contains(resting.Price);
            }
        }
        return (unfilled, breachesCollar);
    }

    private bool CrossesOtherMember(in RestingOrder order, Ladder opposite)
    {
        for (int level = opposite.Best; opposite.Reaches(level, order.Price); level = opposite.Behind(level))
        {
            for (int slot = orders.LevelAt(level).Lit.First; slot != 0; slot = orders[slot].Lit.Next)
            {
                if (orders[slot].Order.Member != order.Member)
                    return true;
            }
        }
        return false;
    }
}
