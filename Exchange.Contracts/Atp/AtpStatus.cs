namespace Exchange.Contracts.Atp;

/// <summary>A response's status byte: a state in its top three bits, and a reason in the other five.</summary>
public readonly record struct AtpStatus(byte Value)
{
    public static AtpStatus Acknowledged => Of(AtpState.Acknowledged, 0);

    public static AtpStatus Filled => Of(AtpState.Filled, 0);

    public static AtpStatus Modified => Of(AtpState.Modified, 1);

    /// <summary>The new quantity is no more than has traded, so the order has ended.</summary>
    public static AtpStatus ModifiedToNothing => Of(AtpState.Modified, 2);

    public AtpState State => (AtpState)(Value >> 5);

    /// <summary>Null unless the state is <see cref="AtpState.Cancelled"/>.</summary>
    public AtpCancelReason? CancelReason => State == AtpState.Cancelled ? (AtpCancelReason)Reason : null;

    /// <summary>Null unless the state is <see cref="AtpState.Rejected"/>.</summary>
    public AtpRejectReason? RejectReason => State == AtpState.Rejected ? (AtpRejectReason)Reason : null;

    private int Reason => Value & 0x1F;

    public static AtpStatus Cancelled(AtpCancelReason reason) => Of(AtpState.Cancelled, (int)reason);

    public static AtpStatus Rejected(AtpRejectReason reason) => Of(AtpState.Rejected, (int)reason);

    public override string ToString() => $"{State}{((Enum?)CancelReason ?? RejectReason) switch { null => "", var reason => $" ({reason})" }}";

    private static AtpStatus Of(AtpState state, int reason) => new((byte)((int)state << 5 | reason));
}

/// <summary>What a request left its order as.</summary>
public enum AtpState : byte
{
    Acknowledged = 2,
    Cancelled = 3,
    Rejected = 4,
    Filled = 5,
    Modified = 6,
}

/// <summary>The cancel reasons that this venue gives.</summary>
public enum AtpCancelReason : byte
{
    /// <summary>What an immediate-or-cancel or fill-or-kill order could not fill.</summary>
    None = 0,

    MemberRequest = 1,
    ForcedByExchange = 2,
    MarketClose = 3,
    Expired = 4,
    Aborted = 6,
    SelfTradePrevention = 7,
    Disconnect = 8,
    PostOnly = 9,

    /// <summary>It gave way to a post-only cancel replace order of the same member.</summary>
    PostOnlyResting = 11,
}

/// <summary>The reject reasons that this venue gives.</summary>
public enum AtpRejectReason : byte
{
    NotAuthorised = 1,
    InvalidQuantity = 2,
    InvalidPrice = 3,
    UnknownSecurity = 4,
    PriceOffTick = 5,
    InvalidOrderType = 6,
    InvalidSide = 7,
    InvalidCapacity = 8,
    MarketClosed = 9,
    Halted = 10,
    Suspended = 11,
    InvalidTimeInForce = 12,
    OrderNotOpen = 13,
    PriceRange = 15,
    InvalidAccount = 16,
    NotSupported = 17,
    MaximumValue = 18,
    AuctionEnded = 19,
    Technical = 21,
    MinimumConsideration = 24,
    Invalid = 27,
    Internal = 31,
}
