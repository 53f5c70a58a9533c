namespace Exchange.Actors.Matching;

/// <summary>The part of a day in which a book takes orders: from the open, up to but not including the close.</summary>
/// <param name="AuctionEnd">When the primary market's closing auction, which starts at the close, is scheduled to end.</param>
/// <param name="CaptureClose">When trade capture reports stop being taken.</param>
internal readonly record struct TradingHours(Timestamp Open, Timestamp Close, Timestamp AuctionEnd = default, Timestamp CaptureClose = default)
{
    /// <summary>The time halfway through the primary market's closing auction.</summary>
    public Timestamp Halfway => Close + (AuctionEnd - Close) / 2;

    public bool Contains(Timestamp time) => time >= Open && time < Close;
}
