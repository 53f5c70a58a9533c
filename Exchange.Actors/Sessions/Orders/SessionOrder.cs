using Exchange.Actors.Durability;

namespace Exchange.Actors.Sessions;

/// <summary>The numbers are stored.</summary>
internal enum OrderStatus : byte
{
    /// <summary>Its book has not answered yet.</summary>
    Pending = 1,
    Open = 2,
    Filled = 3,
    Cancelled = 4,
    Expired = 5,
    Rejected = 6,
}

/// <summary>An order as its session knows it, from the member's requests and its book's reports.</summary>
internal sealed class SessionOrder(OrderId id, Ticket ticket)
{
    public OrderId Id { get; } = id;

    /// <summary>The order with every accepted amendment, under its latest client id.</summary>
    public Ticket Ticket { get; set; } = ticket;

    public OrderStatus Status { get; set; } = OrderStatus.Pending;

    /// <summary><see cref="Broken"/> included, since that does not return to the book.</summary>
    public Quantity Filled { get; set; }

    /// <summary>What was broken and has not been <see cref="Cut"/> from the order.</summary>
    public Quantity Broken { get; set; }

    /// <summary>The id under which it was first shown, if its session asks for an <see cref="EntryOutcome"/>.</summary>
    public PublicId FirstPublicId { get; set; }

    /// <summary>What has filled in trades that stand.</summary>
    public Quantity Executed => Filled - Broken;

    /// <summary>It was matched at the Market at Close lock, and waits for the closing price.</summary>
    public bool IsLocked { get; set; }

    /// <summary>Price times quantity over the fills that stand, in the trading currency.</summary>
    public decimal FilledValue { get; set; }

    public bool IsLive => Status is OrderStatus.Pending or OrderStatus.Open;

    public Quantity Leaves => IsLive ? Ticket.Terms.Quantity - Filled : Quantity.Zero;

    /// <summary>A cross has both.</summary>
    public Side[] SidesIn(in Traded trade) => trade.IsCross ? [Side.Buy, Side.Sell] : [Ticket.Terms.Side];

    /// <summary>Takes a broken trade off the total and off what has filled, which leaves as much open.</summary>
    public void Cut(Quantity broken)
    {
        Ticket = Ticket with { Terms = Ticket.Terms with { Quantity = Ticket.Terms.Quantity - broken } };
        Filled -= broken;
    }

    public OrderProgress Progress(bool isIdFree) => new(Id, Status, Filled, FilledValue, Broken, IsLocked, isIdFree, FirstPublicId);

    public SessionOrder Restore(OrderProgress progress)
    {
        (_, Status, Filled, FilledValue, Broken, IsLocked, _, FirstPublicId) = progress;
        return this;
    }
}
