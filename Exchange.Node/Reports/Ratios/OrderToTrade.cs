namespace Exchange.Node.Reports;

/// <summary>The highest ratios that are no breach.</summary>
internal sealed record RatioLimits(long ByNumber, long ByVolume)
{
    /// <summary>Placeholders: the rulebook gives no figures.</summary>
    public static readonly RatioLimits Default = new(100_000, 500_000);
}

/// <summary>The counting rule of RTS 9, for one member in one instrument on one day. It needs no journal, so it can also be fed live.</summary>
internal sealed class OrderToTrade
{
    private readonly Dictionary<OrderId, long> _executed = [];

    public long Orders { get; private set; }

    public long OrderVolume { get; private set; }

    /// <summary>Orders that were executed wholly or partly, in trades that stand.</summary>
    public long Transactions => _executed.Count;

    public long TradedVolume { get; private set; }

    /// <summary>The formula has no value without a transaction. This counts one, so that a member cannot stay within the limit by never trading.</summary>
    public decimal ByNumber => Orders == 0 && Transactions == 0 ? 0 : (decimal)Orders / Math.Max(1, Transactions) - 1;

    /// <summary>None without a transaction, since any stand-in would make a breach of one large order.</summary>
    public decimal? ByVolume => TradedVolume == 0 ? null : (decimal)OrderVolume / TradedVolume - 1;

    public bool BreachesByNumber(RatioLimits limits) => ByNumber > limits.ByNumber;

    public bool BreachesByVolume(RatioLimits limits) => ByVolume > limits.ByVolume;

    /// <summary>Whether or not it was accepted. An iceberg counts once, at its whole size.</summary>
    public void Entered(Quantity quantity) => Count(quantity);

    /// <summary>Counts as a cancel of what was open and an entry of what is to be.</summary>
    public void Amended(Quantity before, Quantity after)
    {
        Count(before);
        Count(after);
    }

    /// <summary>Only the member's own cancels count, and those that its order's type asked for.</summary>
    public void Cancelled(Quantity quantity, CancelReason reason)
    {
        if (reason is CancelReason.Member or CancelReason.Ioc or CancelReason.Fok or CancelReason.PostOnly)
            Count(quantity);
    }

    public void Traded(OrderId order, Quantity quantity) => Execute(order, quantity.Raw);

    public void Busted(OrderId order, Quantity quantity) => Execute(order, -quantity.Raw);

    private void Count(Quantity quantity) => (Orders, OrderVolume) = (Orders + 1, OrderVolume + quantity.Raw);

    private void Execute(OrderId order, long shares)
    {
        TradedVolume += shares;
        if ((_executed[order] = _executed.GetValueOrDefault(order) + shares) == 0)
            _executed.Remove(order);
    }
}
