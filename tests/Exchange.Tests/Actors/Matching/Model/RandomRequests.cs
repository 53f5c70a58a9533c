namespace Exchange.Tests.Actors.Matching;

/// <summary>Makes up members' requests: mostly sensible, sometimes wrong in one way or several.</summary>
internal sealed class RandomRequests(Random random, Listing listing)
{
    private const int Members = 5;

    private long _number;

    public object Next(Market market, Timestamp now, Func<RestingOrder[]> book) => random.Next(200) switch
    {
        < 128 => NewOrder(market, now),
        < 178 => Amendment(market, Target(book())),
        < 199 => new CancelOrder(Target(book()).Id, new RequestId(++_number)),
        _ => new WithdrawOrders(
            new SessionId(AnyMember()), new RequestId(++_number),
            Pick(
                CancelReason.Disconnect, CancelReason.Kill, CancelReason.Operator, CancelReason.Suspension, CancelReason.NoClearing,
                CancelReason.Retirement, CancelReason.Relisted),
            Pick<Side?>(null, Side.Buy, Side.Sell)),
    };

    private bool Chance(int percent) => random.Next(100) < percent;

    private T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];

    private ushort AnyMember() => (ushort)random.Next(1, Members + 1);

    // Settings sometimes differ from one request to the next, as when an operator changes them.
    private MemberStamp Stamp(ushort member)
    {
        var usual = member switch
        {
            1 => MemberRules.PreventSelfTrades,
            2 => MemberRules.PreventSelfTrades | MemberRules.CancelOffTick,
            3 => MemberRules.PreventSelfTrades | MemberRules.Proprietary,
            _ => MemberRules.None,
        };
        return new MemberStamp(new MemberId(member), Chance(4) ? (MemberRules)random.Next(32) : usual, Euros.Whole(member == 5 ? 20_000 : 20_000_000));
    }

    private RestingOrder Target(RestingOrder[] book) =>
        book.Length > 0 && Chance(95) ? Pick(book) : new RestingOrder { Id = OrderId.Of(new SessionId(1), random.NextInt64(_number + 1)), Member = new MemberId(1) };

    private NewOrder NewOrder(Market market, Timestamp now)
    {
        ushort member = AnyMember();
        var side = Pick(Side.Buy, Side.Sell);
        var terms = new OrderTerms(side, Size(), Limit(market, side));
        if (Chance(member == 3 ? 90 : 15))
            terms = terms with { Type = Pick(OrderType.PostOnly, OrderType.Pocr) };
        if (Chance(30))
            terms = terms with { Quantity = new Quantity(listing.Lot * (uint)random.Next(4, 20)), Display = Peak() };
        if (terms is { Type: OrderType.Limit, Display: null } && Chance(30))
            terms = terms with { TimeInForce = Pick(TimeInForce.Ioc, TimeInForce.Fok), Price = Limit(market, side.Opposite()) };
        else if (Chance(45))
            terms = terms with { TimeInForce = TimeInForce.Gtd, ExpireAt = Expiry(market, now) };
        for (int odds = 6; Chance(odds); odds = 40)
            terms = Spoil(terms, now);
        return new NewOrder(OrderId.Of(new SessionId(member), ++_number), Stamp(member), terms, (OrderMarks)random.Next(8));
    }

    private OrderTerms Spoil(OrderTerms terms, Timestamp now) => random.Next(8) switch
    {
        0 => terms with { Quantity = Quantity.Zero },
        1 => terms with { Price = Chance(30) ? null : OddPrice() },
        2 => terms with { Type = Pick(Enum.GetValues<OrderType>()) },
        3 => terms with { TimeInForce = Pick(Enum.GetValues<TimeInForce>()) },
        4 => terms with { Display = Pick(Quantity.Zero, terms.Quantity, new Quantity(unchecked(terms.Quantity.Shares + 1))) },
        5 => terms with { MinQuantity = new Quantity(1) },
        6 => terms with { ExpireAt = new Timestamp(now.Raw + random.Next(-1, 2)) },
        _ => terms with { ExpireOn = DateOnly.FromDateTime(now.ToUtc()) },
    };

    private AmendOrder Amendment(Market market, RestingOrder order)
    {
        uint total = order.Quantity.Shares, filled = total - order.Leaves.Shares;
        var request = new AmendOrder(order.Id, new RequestId(++_number), Stamp(order.Member.Value));
        if (Chance(65))
            request = request with { Quantity = Pick(Size(), Size(), new(filled), new(filled + 1), new(total), new((uint)random.NextInt64(total + 1L))) };
        if (Chance(40))
            request = request with { Price = Chance(5) ? OddPrice() : Pick(order.Price, Limit(market, order.Side), Limit(market, Pick(Side.Buy, Side.Sell))) };
        if (Chance(order.IsIceberg ? 45 : 3))
            request = request with { Display = Chance(80) ? Pick(Peak(), order.Display) : Pick(Quantity.Zero, order.Quantity, Size()) };
        return Chance(20) ? request with { Details = new DetailsChange(Marks: Chance(70) ? (OrderMarks)random.Next(8) : null) } : request;
    }

    private Price OddPrice() => new(Pick(0, -1, 1, Price.Max.Raw, Price.Max.Raw + 1, long.MaxValue));

    private Quantity Peak() => new(Math.Max(1, listing.Lot * (uint)random.Next(1, 7) / 2));

    private Quantity Size() => new(random.Next(100) switch
    {
        < 2 => Pick(uint.MaxValue, 10_000 * listing.Lot, 10_000 * listing.Lot + 1, listing.MaxQuantity ?? 1, listing.MaxQuantity + 1 ?? 1),
        < 7 => listing.Lot * (uint)random.Next(15, 70),
        < 30 => (uint)random.NextInt64(1, 6L * listing.Lot),
        _ => listing.Lot * (uint)random.Next(1, 12),
    });

    // Mostly on the order's own side of the reference price; now and then anywhere, out to beyond the passive collar.
    private Price Limit(Market market, Side side)
    {
        long reference = (market.Reference ?? Price.Parse(listing.Reference)).Raw;
        int grid = listing.Grid;
        int away = Chance(12) ? random.Next(-2 * grid - 1, 2 * grid + 2) : random.Next(-grid / 4, grid * 3 / 4);
        var price = new Price(reference + (side == Side.Buy ? -away : away) * reference * listing.Collar / (100 * grid));
        return Chance(3) ? new Price(price.Raw + random.Next(-1, 2)) : market.Rules.Ticks.RoundDown(price) ?? price;
    }

    // On the hour or at a close, so that many orders expire together.
    private Timestamp Expiry(Market market, Timestamp now) => Chance(50)
        ? market.Hours.Close + TimeSpan.FromDays(random.Next(4))
        : new Timestamp(now.Raw - now.Raw % TimeSpan.MicrosecondsPerHour) + TimeSpan.FromHours(random.Next(1, Pick(4, 60)));
}
