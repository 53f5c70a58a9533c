namespace Exchange.Actors.Sessions;

/// <summary>The figures behind an order-to-trade ratio (RTS 9).</summary>
/// <param name="Transactions">Orders that were executed wholly or partly, in trades that stand.</param>
internal record struct OrderCounts(long Orders, long OrderVolume, long Transactions, long TradedVolume)
{
    /// <summary>The formula has no value without a transaction. This counts one, so that a member cannot stay within the limit by never trading.</summary>
    public readonly decimal ByNumber => Orders == 0 && Transactions == 0 ? 0 : (decimal)Orders / Math.Max(1, Transactions) - 1;

    /// <summary>None without a transaction, since any stand-in would make a breach of one large order.</summary>
    public readonly decimal? ByVolume => TradedVolume == 0 ? null : (decimal)OrderVolume / TradedVolume - 1;

    /// <summary>Only the member's own cancels count, and those that its order's type asked for.</summary>
    public static bool Counts(CancelReason reason) => reason is CancelReason.Member or CancelReason.Ioc or CancelReason.Fok or CancelReason.PostOnly;

    public void Count(Quantity quantity) => (Orders, OrderVolume) = (Orders + 1, OrderVolume + quantity.Raw);

    /// <param name="before">What of the order had been executed.</param>
    /// <param name="shares">Below zero for a broken trade.</param>
    public void Execute(long before, long shares) =>
        (Transactions, TradedVolume) = (Transactions + (before == 0 ? 1 : before + shares == 0 ? -1 : 0), TradedVolume + shares);

    public readonly OrderCounts Plus(in OrderCounts other) =>
        new(Orders + other.Orders, OrderVolume + other.OrderVolume, Transactions + other.Transactions, TradedVolume + other.TradedVolume);
}
