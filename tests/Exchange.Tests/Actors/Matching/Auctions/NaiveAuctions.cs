namespace Exchange.Tests.Actors.Matching.Auctions;

/// <summary>An accepted order, and what is still open of it.</summary>
internal sealed record Ticket(NewOrder Order, long Open)
{
    public OrderId Id => Order.Id;

    public MemberId Member => Order.Stamp.Member;

    public bool IsBuy => Order.Terms.Side == Side.Buy;

    public long Minimum => Math.Min(Open, Order.Terms.MinQuantity?.Raw ?? 0);
}

internal sealed record Fill(OrderId Buy, OrderId Sell, long Shares, bool Cleared);

/// <summary>Both auctions as the rules word them, with no thought for speed and no code of the real books. Orders come earliest first.</summary>
internal static class NaiveAuctions
{
    public static (long Low, long High)? Band(Quote primary, Quote own)
    {
        var (bid, ask) = (new[] { primary.Bid, own.Bid }.Max(), new[] { primary.Ask, own.Ask }.Min());
        if (primary.Bid is null || primary.Ask is null)
            (bid, ask) = own;
        else if (bid >= ask)
            (bid, ask) = primary;
        return bid <= ask ? (bid.Value.Raw, ask.Value.Raw) : null;
    }

    /// <summary>Without a trade, the price is zero.</summary>
    public static (long Price, List<Fill> Fills) Uncross(List<Ticket> orders, long midpoint)
    {
        var taking = orders.Where(order => order.Order.Terms.Type != OrderType.Peg || Accepts(order, order.Order.Terms.Price.Value.Raw, midpoint)).ToList();
        var tied = taking.Select(PriceOf).Distinct().Select(price =>
        {
            var willing = taking.Where(order => Accepts(order, PriceOf(order), price)).ToList();
            long surplus = willing.Sum(order => order.IsBuy ? order.Open : -order.Open);
            var fills = Allocate(willing);
            return (Price: price, Fills: fills, Volume: fills.Sum(fill => fill.Shares), Surplus: surplus);
        }).Where(candidate => candidate.Volume > 0).ToList();
        if (tied.Count == 0)
            return (0, []);

        tied = tied.FindAll(candidate => candidate.Volume == tied.Max(other => other.Volume));
        tied = tied.FindAll(candidate => Math.Abs(candidate.Surplus) == tied.Min(other => Math.Abs(other.Surplus)));
        var chosen = tied.All(candidate => candidate.Surplus > 0) ? tied.MaxBy(candidate => candidate.Price)
            : tied.All(candidate => candidate.Surplus < 0) ? tied.MinBy(candidate => candidate.Price)
            : tied[0];
        return (chosen.Price, chosen.Fills);

        long PriceOf(Ticket order) => order.Order.Terms.Type == OrderType.Peg ? midpoint : order.Order.Terms.Price.Value.Raw;

        List<Fill> Allocate(List<Ticket> willing)
        {
            var ranked = willing.OrderBy(order => order.IsBuy ? -PriceOf(order) : PriceOf(order)).ThenByDescending(order => order.Open).ToList();
            var fills = Match(willing, ranked, ranked);
            var latest = willing.FindLast(order =>
                fills.Where(fill => fill.Buy == order.Id || fill.Sell == order.Id).Sum(fill => fill.Shares) is > 0 and var got && got < order.Minimum);
            return latest is null ? fills : Allocate(willing.FindAll(order => order.Id != latest.Id));
        }
    }

    public static List<Fill> Lock(List<Ticket> orders) => Match(orders, [.. orders.OrderBy(order => order.Open)], orders);

    /// <summary>Takes shares off an order. No more may go than it has.</summary>
    public static void Take(this List<Ticket> orders, OrderId id, Quantity quantity)
    {
        int at = orders.FindIndex(order => order.Id == id);
        Assert.InRange(quantity.Raw, 1, orders[at].Open);
        orders[at] = orders[at] with { Open = orders[at].Open - quantity.Raw };
        orders.RemoveAll(order => order.Open == 0);
    }

    public static Fill ToFill(Traded trade) => new(trade.Buy, trade.Sell, trade.Quantity.Raw, trade.Cleared);

    private static bool Accepts(Ticket order, long limit, long price) => order.IsBuy ? price <= limit : price >= limit;

    private static List<Fill> Match(List<Ticket> byTime, List<Ticket> ownRanking, List<Ticket> ranking)
    {
        var left = byTime.ToDictionary(order => order.Id, order => order.Open);
        List<Fill> fills = [];
        var rounds = byTime.Select(order => order.Member).Distinct().Select(member => ownRanking.FindAll(order => order.Member == member)).Append(ranking);
        foreach (var (buy, sell) in rounds.SelectMany(round => from buy in round where buy.IsBuy from sell in round where !sell.IsBuy select (buy, sell)))
        {
            long shares = Math.Min(left[buy.Id], left[sell.Id]);
            left[buy.Id] -= shares;
            left[sell.Id] -= shares;
            if (shares > 0)
                fills.Add(new Fill(buy.Id, sell.Id, shares, buy.Member != sell.Member || !buy.Order.Stamp.Has(MemberRules.SuppressSelfClearing)));
        }
        return fills;
    }
}
