namespace Exchange.Contracts;

/// <summary>Why an order, amendment or cancel was turned down. The numbers are stored.</summary>
internal enum RejectReason : byte
{
    None = 0,
    Member = 1,
    Closed = 2,
    Halted = 3,
    NoReferencePrice = 4,
    InvalidQuantity = 5,
    InvalidPrice = 6,
    InvalidType = 7,
    InvalidDuration = 8,
    InvalidDisplay = 9,
    InvalidMinQuantity = 10,
    InvalidExpiry = 11,
    PostOnlyRequired = 12,
    Tick = 13,
    Collar = 14,
    Consideration = 15,
    MaxQuantity = 16,
    IcebergSize = 17,
    WouldTrade = 18,
    UnknownOrder = 19,
    Locked = 20,
    BelowLargeInScale = 21,
    NotEligible = 22,
    NotAmendable = 23,
    UnwantedPrice = 24,
    BookFull = 25,
    Suspended = 26,
    Relisted = 27,
}

/// <summary>Why open quantity was taken off a book. The numbers are stored.</summary>
internal enum CancelReason : byte
{
    Member = 1,
    Ioc = 2,
    Fok = 3,
    PostOnly = 4,
    SelfTrade = 5,
    Expired = 6,
    Disconnect = 7,
    Halt = 8,
    Kill = 9,
    Tick = 10,
    Imbalance = 11,
    ClosingAuction = 12,
    Operator = 13,

    /// <summary>Self-trade prevention, when the incoming order is a POCR (§5.4).</summary>
    Displaced = 14,

    /// <summary>The instrument has a new ISIN or market of listing.</summary>
    Relisted = 15,

    /// <summary>R 2.10, of the member or the session.</summary>
    Suspension = 20,

    /// <summary>§4.</summary>
    NoClearing = 21,

    /// <summary>The session, or its member, has left the venue files.</summary>
    Retirement = 22,
}

/// <summary>Each reason as one word for scenarios and scripts, and as a sentence for people.</summary>
internal static class Reasons
{
    public static string Word(this RejectReason reason) => Describe(reason).Word;

    public static string Word(this CancelReason reason) => Describe(reason).Word;

    public static string Text(this RejectReason reason) => Join(Describe(reason));

    public static string Text(this CancelReason reason) => Join(Describe(reason));

    /// <summary>Whether it ends a running auction and locked matches too.</summary>
    public static bool ClearsBook(this CancelReason reason) => reason is CancelReason.Halt or CancelReason.Relisted;

    private static string Join((string Word, string Cause) reason) => $"{reason.Word}: {reason.Cause}";

    private static (string Word, string Cause) Describe(RejectReason reason) => reason switch
    {
        RejectReason.Member => ("member", "not authorised to trade"),
        RejectReason.Closed => ("closed", "the book is closed"),
        RejectReason.Halted => ("halted", "trading in this instrument is halted"),
        RejectReason.Suspended => ("halted", "trading in this instrument is suspended"),
        RejectReason.NoReferencePrice => ("no-reference", "the instrument has no reference price yet"),
        RejectReason.InvalidQuantity => ("invalid", "the quantity must be a whole number from 1 to 4294967295"),
        RejectReason.InvalidPrice => ("invalid", "a limit order needs a price above zero with at most five decimals"),
        RejectReason.InvalidType => ("invalid", "this book does not take that order type"),
        RejectReason.InvalidDuration => ("invalid", "the time in force does not go with this book or order type"),
        RejectReason.InvalidDisplay => ("invalid", "only an order entered as an iceberg has a peak, from 1 to its quantity"),
        RejectReason.InvalidMinQuantity => ("invalid", "only an Auction on Demand order has a minimum, from 1 to its quantity"),
        RejectReason.InvalidExpiry => ("invalid", "a GTD order needs one expiry in the future, and other orders have none"),
        RejectReason.PostOnlyRequired => ("post-only-required", "proprietary flow must be post-only or POCR"),
        RejectReason.Tick => ("tick", "the price is not on the tick table"),
        RejectReason.Collar => ("collar", "the price is outside the collar"),
        RejectReason.Consideration => ("consideration", "the order is worth more than the consideration limit"),
        RejectReason.MaxQuantity => ("max-quantity", "the quantity is above the instrument's maximum"),
        RejectReason.IcebergSize => ("iceberg-size", "an iceberg must be worth EUR 10000 or more"),
        RejectReason.WouldTrade => ("would-trade", "the POCR order would trade with another member"),
        RejectReason.UnknownOrder => ("unknown-order", "the order is not open"),
        RejectReason.Locked => ("locked", "Market at Close is locked, and only a new capacity with all three short codes is taken"),
        RejectReason.BelowLargeInScale => ("below-lis", "the cross is worth less than the large-in-scale threshold"),
        RejectReason.NotEligible => ("invalid", "the instrument does not trade in this book"),
        RejectReason.NotAmendable => ("invalid", "an Auction on Demand order can be cancelled but not amended"),
        RejectReason.UnwantedPrice => ("invalid", "a Market at Close order has no price"),
        RejectReason.Relisted => ("unknown-instrument", "the instrument no longer has that ISIN on that market"),
        RejectReason.BookFull => ("book-full", "the book has no more room for this member's orders"),
        _ => throw new ArgumentOutOfRangeException(nameof(reason), reason, null),
    };

    private static (string Word, string Cause) Describe(CancelReason reason) => reason switch
    {
        CancelReason.Member => ("member", "cancelled at the member's request"),
        CancelReason.Ioc => ("ioc", "the rest of an immediate-or-cancel order"),
        CancelReason.Fok => ("fok", "a fill-or-kill order that could not fill"),
        CancelReason.PostOnly => ("post-only", "the order would have traded"),
        CancelReason.SelfTrade or CancelReason.Displaced => ("self-trade", "cancelled by self-trade prevention"),
        CancelReason.Expired => ("expired", "the order's duration ran out"),
        CancelReason.Disconnect => ("disconnect", "cancel on disconnect"),
        CancelReason.Halt => ("halt", "trading in this instrument was stopped"),
        CancelReason.Kill => ("kill", "the session may no longer trade"),
        CancelReason.Suspension => ("suspended", "the member or the session is suspended from trading"),
        CancelReason.NoClearing => ("no-clearing", "the member has no clearing for this market"),
        CancelReason.Retirement => ("retired", "the session has been retired"),
        CancelReason.Tick => ("tick", "the price is not on the new tick table"),
        CancelReason.Imbalance => ("imbalance", "not matched at the Market at Close lock"),
        CancelReason.ClosingAuction => ("closing-auction", "the primary market's closing auction did not end as scheduled"),
        CancelReason.Relisted => ("relisted", "the instrument has a new ISIN or market of listing"),
        CancelReason.Operator => ("operator", "deleted by the venue"),
        _ => throw new ArgumentOutOfRangeException(nameof(reason), reason, null),
    };
}
