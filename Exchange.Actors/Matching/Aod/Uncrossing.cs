using System.Runtime.InteropServices;

namespace Exchange.Actors.Matching;

/// <summary>The price and the trades of an Auction on Demand (§5.8.2, §5.8.3), before the band and the collar are checked.</summary>
internal sealed class Uncrossing
{
    /// <summary>
    /// Minimums can be made to fail one after another at every price. If settling them takes more steps than this,
    /// all orders with a minimum are left out of the auction, so that it ends on time and the others still trade.
    /// </summary>
    public const long MaxSteps = 2_000_000;

    private readonly AodOrder[] _orders;
    private readonly AuctionSide _buys;
    private readonly AuctionSide _sells;
    private readonly int _members;
    private readonly Candidate _chosen;

    private Uncrossing(AodOrder[] orders, Price midpoint)
    {
        _orders = orders;
        List<RankedOrder> buys = [], sells = [];
        var members = new Dictionary<MemberId, int>();
        for (int turn = 0; turn < orders.Length; turn++)
        {
            ref var order = ref orders[turn];
            if (order.PriceAt(midpoint) is not { } price)
                continue;
            ref int member = ref CollectionsMarshal.GetValueRefOrAddDefault(members, order.Member, out bool known);
            if (!known)
                member = members.Count - 1;

            // §5.8.1.1: a remainder below the minimum becomes the minimum.
            var ranked = new RankedOrder(price.Raw, order.Leaves.Raw, Quantity.Min(order.Minimum, order.Leaves).Raw, turn, member);
            if (order.Side == Side.Buy)
                buys.Add(ranked with { Key = -price.Raw });
            else
                sells.Add(ranked);
        }
        _members = members.Count;
        (_buys, _sells) = (new AuctionSide(buys, _members), new AuctionSide(sells, _members));

        var candidates = Candidates();
        var best = Best(candidates, Allocate);
        if (best is null)
        {
            LeftOutAllMinimums = true;
            best = Best(candidates, candidate => candidate.WithoutMinimums)!;
        }
        if (best.Count > 0)
            _chosen = BreakTie(best);
    }

    public Price Price => _chosen.Price;

    public long Shares => _chosen.Volume;

    /// <summary>Whether <see cref="MaxSteps"/> was reached.</summary>
    public bool LeftOutAllMinimums { get; }

    /// <summary>Finds the auction's price, or null if nothing would trade at any.</summary>
    /// <param name="orders">Earliest first.</param>
    public static Uncrossing? Of(AodOrder[] orders, Price midpoint) =>
        Cross(orders, midpoint) && new Uncrossing(orders, midpoint) is { Shares: > 0 } uncrossing ? uncrossing : null;

    /// <summary>Does the best bid reach the best offer?</summary>
    public static bool Cross(AodOrder[] orders, Price midpoint)
    {
        long bid = long.MinValue, offer = long.MaxValue;
        foreach (ref readonly var order in orders.AsSpan())
        {
            if (order.PriceAt(midpoint) is { } price)
                (bid, offer) = order.Side == Side.Buy ? (Math.Max(bid, price.Raw), offer) : (bid, Math.Min(offer, price.Raw));
        }
        return bid >= offer;
    }

    /// <summary>The trades at <see cref="Price"/>, in order.</summary>
    public List<(AodOrder Buy, AodOrder Sell, Quantity Quantity)> Trades()
    {
        Allocate(_chosen, stepLimit: long.MaxValue);
        Interest[] interests = [.. _buys.Turns().Concat(_sells.Turns())
            .Select(turn => new Interest(turn, _orders[turn].Member, _orders[turn].Side, _orders[turn].Leaves))];
        return Pairing.Match(interests, interests).ConvertAll(pair => (_orders[pair.Buy], _orders[pair.Sell], pair.Quantity));
    }

    // Price determination, steps 3 and 4: chooses among prices with equal volume and surplus.
    private static Candidate BreakTie(List<Candidate> tied) =>
        tied.TrueForAll(candidate => candidate.Surplus > 0) ? tied.MaxBy(candidate => candidate.Price)
        : tied.TrueForAll(candidate => candidate.Surplus < 0) ? tied.MinBy(candidate => candidate.Price)
        : tied.MinBy(candidate => candidate.Turn);

    // Steps 1 and 2: most volume, then least surplus. Minimums only lower a volume, so stop at a price that loses without them.
    private static List<Candidate>? Best(List<Candidate> candidates, Func<Candidate, long?> volumeOf)
    {
        List<Candidate> best = [];
        foreach (var candidate in candidates)
        {
            if (best.Count > 0 && Candidate.Compare(candidate, best[0]) > 0)
                break;
            if (volumeOf(candidate) is not { } volume)
                return null;
            var settled = candidate with { Volume = volume };
            int order = best.Count == 0 ? 0 : Candidate.Compare(settled, best[0]);
            if (order < 0)
                best.Clear();
            if (order <= 0)
                best.Add(settled);
        }
        return best;
    }

    // Each price at which both sides are willing, with the volume that it would have if no minimum bound; the most promising first.
    private List<Candidate> Candidates()
    {
        var buys = _buys.Orders;
        var sells = _sells.Orders;
        Depth demand = default, supply = default;
        foreach (var order in buys)
            demand = demand.Add(order, 1);

        List<Candidate> candidates = [];
        while (demand.Orders > 0)
        {
            long price = Math.Min(-buys[demand.Orders - 1].Key, supply.Orders < sells.Length ? sells[supply.Orders].Key : long.MaxValue);
            int turn = int.MaxValue;
            var above = demand;
            for (; supply.Orders < sells.Length && sells[supply.Orders].Key == price; supply = supply.Add(sells[supply.Orders], 1))
                turn = Math.Min(turn, sells[supply.Orders].Turn);
            for (; above.Orders > 0 && -buys[above.Orders - 1].Key == price; above = above.Add(buys[above.Orders - 1], -1))
                turn = Math.Min(turn, buys[above.Orders - 1].Turn);
            if (supply.Orders > 0)
                candidates.Add(new Candidate(new Price(price), turn, demand, supply, Math.Min(demand.Shares, supply.Shares)));
            demand = above;
        }
        candidates.Sort(Candidate.Compare);
        return candidates;
    }

    private long? Allocate(Candidate candidate) => candidate.Demand.IsPlain && candidate.Supply.IsPlain ? candidate.Volume : Allocate(candidate, MaxSteps);

    // Leaves out the latest order that is short of its minimum until none is. The smaller side fills entirely, so only the other has any.
    private long? Allocate(Candidate candidate, long stepLimit)
    {
        _buys.Reset(candidate.Demand.Orders, withMinimums: !LeftOutAllMinimums);
        _sells.Reset(candidate.Supply.Orders, withMinimums: !LeftOutAllMinimums);
        long own = 0;
        for (int member = 0; member < _members; member++)
            own += MatchOwn(member);
        while (_buys.Steps + _sells.Steps <= stepLimit)
        {
            long volume = Math.Min(_buys.Total, _sells.Total);
            var larger = _buys.Total > _sells.Total ? _buys : _sells;
            larger.MatchOthers(volume - own);
            if (larger.LatestShort() is not (>= 0 and var rank))
                return volume;
            int member = larger.Orders[rank].Member;
            own -= OwnShares(member);
            larger.LeaveOut(rank);
            own += MatchOwn(member);
        }
        return null;
    }

    private long OwnShares(int member) => Math.Min(_buys.TotalOf(member), _sells.TotalOf(member));

    private long MatchOwn(int member)
    {
        long shares = OwnShares(member);
        _buys.MatchOwn(member, shares);
        _sells.MatchOwn(member, shares);
        return shares;
    }

    /// <summary>The orders of one side that are willing at a price.</summary>
    /// <param name="Plain">The shares of those without a minimum.</param>
    private readonly record struct Depth(int Orders, long Shares, long Plain)
    {
        public bool IsPlain => Plain == Shares;

        public Depth Add(in RankedOrder order, int sign) => new(Orders + sign, Shares + sign * order.Size, Plain + (order.Minimum == 0 ? sign * order.Size : 0));
    }

    /// <param name="Turn">Of the earliest order at this price.</param>
    private readonly record struct Candidate(Price Price, int Turn, Depth Demand, Depth Supply, long Volume)
    {
        public long Surplus => Demand.Shares - Supply.Shares;

        public long WithoutMinimums => Math.Min(Demand.Plain, Supply.Plain);

        /// <summary>The better one sorts first: more volume, then less surplus.</summary>
        public static int Compare(Candidate a, Candidate b) =>
            a.Volume != b.Volume ? b.Volume.CompareTo(a.Volume) : Math.Abs(a.Surplus).CompareTo(Math.Abs(b.Surplus));
    }
}
