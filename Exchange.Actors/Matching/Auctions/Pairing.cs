namespace Exchange.Actors.Matching;

/// <summary>An order's part in an auction's matching.</summary>
/// <param name="turn">Its place in time among the book's orders.</param>
internal sealed class Interest(int turn, MemberId member, Side side, Quantity size)
{
    public int Turn => turn;

    public MemberId Member => member;

    public Side Side => side;

    public Quantity Unmatched { get; set; } = size;
}

/// <summary>Two orders, each known by its turn, and what they trade.</summary>
internal readonly record struct Pair(int Buy, int Sell, Quantity Quantity);

/// <summary>Member priority, which both auctions have (§5.8.3, §5.9.4).</summary>
internal static class Pairing
{
    /// <summary>Matches each member's buys with its own sells, members by their earliest order, and then all that is left.</summary>
    /// <param name="withinMember">The interests in the order in which a member's own are matched.</param>
    /// <param name="acrossMembers">The same interests in the order in which the rest is.</param>
    public static List<Pair> Match(IEnumerable<Interest> withinMember, IEnumerable<Interest> acrossMembers)
    {
        var pairs = new List<Pair>();
        foreach (var own in withinMember.GroupBy(interest => interest.Member).OrderBy(own => own.Min(interest => interest.Turn)))
            Match(own, pairs);
        Match(acrossMembers, pairs);
        return pairs;
    }

    /// <summary>A member's trade with itself stays out of clearing if both orders asked for that (§5.8.4).</summary>
    public static bool IsCleared(MemberId buyer, MemberRules buyerRules, MemberId seller, MemberRules sellerRules) =>
        buyer != seller || (buyerRules & sellerRules & MemberRules.SuppressSelfClearing) == 0;

    private static void Match(IEnumerable<Interest> interests, List<Pair> pairs)
    {
        Queue<Interest> buys = new(), sells = new();
        foreach (var interest in interests.Where(interest => !interest.Unmatched.IsZero))
            (interest.Side == Side.Buy ? buys : sells).Enqueue(interest);
        while (buys.TryPeek(out var buy) && sells.TryPeek(out var sell))
        {
            var quantity = Quantity.Min(buy.Unmatched, sell.Unmatched);
            pairs.Add(new Pair(buy.Turn, sell.Turn, quantity));
            if ((buy.Unmatched -= quantity).IsZero)
                buys.Dequeue();
            if ((sell.Unmatched -= quantity).IsZero)
                sells.Dequeue();
        }
    }
}
