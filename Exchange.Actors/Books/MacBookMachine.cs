using System.Buffers;
using Exchange.Actors.Durability;
using Exchange.Actors.Journal;
using Exchange.Actors.MarketData;
using Exchange.Actors.Matching;
using Exchange.Contracts.Amd;

namespace Exchange.Actors.Books;

/// <summary>One instrument's Market at Close auction. The primary market's news comes with its definition, so it never misses any.</summary>
internal sealed class MacBookMachine(Batch batch, AuctionTimes times) : BookMachine<MacBook>(batch)
{
    /// <summary>§5.9.3.</summary>
    private const int OrdersShown = 5;

    private bool _hasNews;

    protected override Timestamp NewsDue => _hasNews ? Book.Checks.Hours.Close : Timestamp.Never;

    protected override MacBook Create(EntryChecks checks, IdLease ids, BookReports reports) =>
        new(checks, ids, () => times.DrawLockDelay(Book.Checks.Hours), e => Tell(reports, e));

    protected override void OnRulesChanged(bool ticksChanged, bool isNewDay)
    {
        if (Definition.Closing is { } news && news.Day == Day)
            Book.OnPrimary(news.Status, news.Close, Now);
    }

    protected override void OnResuming() => _hasNews = Book.Count > 0;

    protected override void Tell(BookReports reports, object @event)
    {
        base.Tell(reports, @event);
        _hasNews |= @event is not (Rejected or Refused);
    }

    // Orders are taken all day, but are shown only during the closing auction.
    protected override void SumUp()
    {
        if (NewsDue > Now)
            return;
        _hasNews = false;
        var entries = new ArrayBufferWriter<byte>();
        Quantity Show(Side side)
        {
            var orders = Book.Orders(side).ToArray();
            foreach (var (id, quantity) in orders.Take(OrdersShown))
                entries.Add(new MacBookEntry(News.Instrument, side, quantity, default, id));
            return new Quantity(uint.CreateSaturating(orders.Sum(order => order.Quantity.Raw)));
        }
        var step = Book.IsFinished ? MacStep.Finished : Book.IsLocked ? MacStep.Locked : MacStep.Open;
        News.Send(new MacNews(Day, News.Instrument, step, Show(Side.Buy), Show(Side.Sell), entries.WrittenSpan.ToArray()));
    }
}
