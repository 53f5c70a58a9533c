namespace Exchange.Tests.Actors.Matching;

/// <summary>The checks on entry, in decimals. Each gives every fault in the rulebook's order, and the first one counts.</summary>
internal sealed class NaiveChecks(Market market)
{
    public Timestamp Close => market.Hours.Close;

    public decimal CollarLow => Reference * (1 - market.Rules.Collar.ToDecimal() / 100);

    public decimal CollarHigh => Reference * (1 + market.Rules.Collar.ToDecimal() / 100);

    private decimal Reference => market.Reference.Value.ToDecimal();

    public static IEnumerable<RejectReason> Fields(OrderTerms terms, Timestamp now)
    {
        if (terms.Quantity.Shares < 1)
            yield return RejectReason.InvalidQuantity;
        if (terms.Price is null || !IsPrice(terms.Price.Value))
            yield return RejectReason.InvalidPrice;
        if (terms.Type == OrderType.Peg)
            yield return RejectReason.InvalidType;
        bool meantToRest = terms.Type is OrderType.PostOnly or OrderType.Pocr || terms.Display.HasValue;
        if (terms.TimeInForce == TimeInForce.Gfa || (meantToRest && terms.TimeInForce is TimeInForce.Ioc or TimeInForce.Fok))
            yield return RejectReason.InvalidDuration;
        if (terms.Display?.Shares < 1 || terms.Display?.Shares > terms.Quantity.Shares)
            yield return RejectReason.InvalidDisplay;
        if (terms.MinQuantity.HasValue)
            yield return RejectReason.InvalidMinQuantity;

        // The book has no calendar: its owner turns a date into a time first.
        if (terms.ExpireOn.HasValue || terms.ExpireAt.HasValue != (terms.TimeInForce == TimeInForce.Gtd) || terms.ExpireAt <= now)
            yield return RejectReason.InvalidExpiry;
    }

    public static IEnumerable<RejectReason> Fields(AmendOrder request, NaiveOrder order)
    {
        if (request.Quantity?.Shares < 1)
            yield return RejectReason.InvalidQuantity;
        if (request.Price.HasValue && !IsPrice(request.Price.Value))
            yield return RejectReason.InvalidPrice;
        if (request.Display?.Shares is not { } peak)
            yield break;
        bool raisedAboveTotal = peak > order.Peak && peak > (request.Quantity?.Shares ?? order.Total);
        if (order.Peak is null || peak < 1 || raisedAboveTotal)
            yield return RejectReason.InvalidDisplay;
    }

    public IEnumerable<RejectReason> Admission(MemberStamp stamp, Timestamp now)
    {
        if (stamp.Rules.HasFlag(MemberRules.Blocked))
            yield return RejectReason.Member;
        if (now < market.Hours.Open || now >= Close)
            yield return RejectReason.Closed;
        if (market.Halted)
            yield return market.Suspended ? RejectReason.Suspended : RejectReason.Halted;
        if (market.Reference is null)
            yield return RejectReason.NoReferencePrice;
    }

    public IEnumerable<RejectReason> Limits(NaiveOrder order, MemberStamp stamp, bool isReduction)
    {
        decimal value = order.Price * order.Total, perEuro = market.Rules.PerEuro.Raw / 1_000_000m;
        if (stamp.Rules.HasFlag(MemberRules.Proprietary) && order.Type is not (OrderType.PostOnly or OrderType.Pocr))
            yield return RejectReason.PostOnlyRequired;
        if (!isReduction)
        {
            if (!IsOnTick(order.Price))
                yield return RejectReason.Tick;
            if (Math.Abs(order.Price - Reference) > Reference * market.Rules.PassiveCollar.ToDecimal() / 100)
                yield return RejectReason.Collar;
            if (value > stamp.ConsiderationLimit.ToDecimal() * perEuro)
                yield return RejectReason.Consideration;
            if (order.Total > market.Rules.MaxQuantity?.Shares)
                yield return RejectReason.MaxQuantity;
        }
        if (order.Peak.HasValue && value < 10_000 * perEuro)
            yield return RejectReason.IcebergSize;
    }

    public bool IsOnTick(decimal price)
    {
        var below = market.Rules.Ticks.Bands.Where(band => band.From.ToDecimal() <= price).ToList();
        return price > 0 && price <= market.Rules.Ticks.Highest.ToDecimal() && below.Count > 0 && price % below[^1].Tick.ToDecimal() == 0;
    }

    /// <summary>The nearest valid price that is no more aggressive. It is next to the order's price, or to an edge of a band.</summary>
    public decimal? LessAggressive(NaiveOrder order)
    {
        var table = market.Rules.Ticks;
        var valid =
            from near in table.Bands.Select(band => band.From.ToDecimal()).Append(table.Highest.ToDecimal()).Append(order.Price)
            from tick in table.Bands.Select(band => band.Tick.ToDecimal()).Distinct()
            from offset in new[] { -1, 0, 1 }
            let price = (Math.Floor(near / tick) + offset) * tick
            where order.IsBuy ? price <= order.Price : price >= order.Price
            orderby Math.Abs(price - order.Price)
            select (decimal?)price;
        return valid.FirstOrDefault(price => IsOnTick(price.Value));
    }

    private static bool IsPrice(Price price) => price.ToDecimal() is > 0 and < 10_000_000_000;
}
