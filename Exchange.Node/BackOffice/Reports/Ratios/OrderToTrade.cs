using Exchange.Actors.Sessions;

namespace Exchange.Node.BackOffice.Reports;

/// <summary>The highest ratios that are no breach.</summary>
internal sealed record RatioLimits(long ByNumber, long ByVolume)
{
    /// <summary>Placeholders: the rulebook gives no figures.</summary>
    public static readonly RatioLimits Default = new(100_000, 500_000);
}

/// <summary>The counting rule of RTS 9, for one member in one instrument on one day.</summary>
internal sealed class OrderToTrade
{
    private readonly Dictionary<OrderId, long> _executed = [];
    private OrderCounts _counts;

    public long Orders => _counts.Orders;

    public long OrderVolume => _counts.OrderVolume;

    public long Transactions => _counts.Transactions;

    public long TradedVolume => _counts.TradedVolume;

    public decimal ByNumber => _counts.ByNumber;

    public decimal? ByVolume => _counts.ByVolume;

    public bool BreachesByNumber(RatioLimits limits) => ByNumber > limits.ByNumber;

    public bool BreachesByVolume(RatioLimits limits) => ByVolume > limits.ByVolume;

    /// <summary>Counts an order, accepted or not. An iceberg counts once, at its whole size.</summary>
    public void Entered(Quantity quantity) => _counts.Count(quantity);

    /// <summary>An amendment counts as a cancel of the old quantity and an entry of the new.</summary>
    public void Amended(Quantity before, Quantity after)
    {
        _counts.Count(before);
        _counts.Count(after);
    }

    public void Cancelled(Quantity quantity, CancelReason reason)
    {
        if (OrderCounts.Counts(reason))
            _counts.Count(quantity);
    }

    public void Traded(OrderId order, Quantity quantity) => Execute(order, quantity.Raw);

    public void Busted(OrderId order, Quantity quantity) => Execute(order, -quantity.Raw);

    private void Execute(OrderId order, long shares)
    {
        long before = _executed.GetValueOrDefault(order);
        _counts.Execute(before, shares);
        _executed[order] = before + shares;
    }
}
