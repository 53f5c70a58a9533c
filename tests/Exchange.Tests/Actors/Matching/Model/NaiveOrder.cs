namespace Exchange.Tests.Actors.Matching;

/// <summary>An order of the naive book. It counts lit, hidden and filled shares apart, which the shipped book does not.</summary>
internal sealed record NaiveOrder(OrderId Id, MemberId Member, Side Side, OrderType Type, TimeInForce Duration, Timestamp? ExpireAt)
{
    public decimal Price { get; set; }

    public decimal Total { get; set; }

    public decimal Filled { get; set; }

    public decimal Lit { get; set; }

    /// <summary>For an iceberg only.</summary>
    public decimal? Peak { get; set; }

    public long ArrivalTurn { get; set; }

    public long LitTurn { get; set; }

    public uint PublicId { get; set; }

    public OrderMarks Marks { get; set; }

    public MemberRules Rules { get; set; }

    public decimal Open => Total - Filled;

    public decimal Hidden => Open - Lit;

    public bool IsBuy => Side == Side.Buy;

    public static Price ToPrice(decimal price) => new((long)(price * 100_000));

    public static Quantity ToQuantity(decimal shares) => new((uint)shares);

    public bool Crosses(NaiveOrder other) => Side != other.Side && (IsBuy ? Price >= other.Price : Price <= other.Price);

    public RestingOrder ToResting() => new(
        Id, ToPrice(Price), ExpireAt ?? default, ArrivalTurn, ToQuantity(Total), ToQuantity(Open), ToQuantity(Lit), ToQuantity(Peak ?? 0),
        new PublicId(PublicId), Member, Side, Type, Duration, Marks, Rules);
}
