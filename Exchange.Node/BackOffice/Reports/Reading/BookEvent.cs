using Exchange.Actors.Journal;
using Exchange.Node.BackOffice.Audit;

namespace Exchange.Node.BackOffice.Reports;

/// <summary>One of a book's records that is about orders or an auction.</summary>
internal readonly record struct BookEvent(ActorId Book, Timestamp Time, object Record)
{
    /// <summary>The orders that it is about: none, one, or the two of a trade.</summary>
    public OrderId[] Orders =>
        Record is Renumbered carried ? [carried.Id]
        : BookEvents.OrdersOf(Record) is not var (first, second) ? []
        : first == second ? [first] : [first, second];

    /// <summary>The amendment or cancel that it answers.</summary>
    public RequestId Answers => Record switch { Amended e => e.Request, Refused e => e.Request, Cancelled e => e.Request, _ => default };

    public static IEnumerable<BookEvent> In(ActorId book, JournalRow row)
    {
        foreach (object record in row.Records)
        {
            if (TimeOf(record) is { } time)
                yield return new BookEvent(book, time, record);
        }
    }

    /// <summary>A book's events whose own time is in the range, in the book's order.</summary>
    public static IEnumerable<BookEvent> Between(JournalReader journal, ActorId book, Timestamp from, Timestamp until) =>
        journal.Between(book, from, until).SelectMany(row => In(book, row)).Where(e => e.Time >= from && e.Time < until);

    /// <summary>A time before any event of an order received then, even if the session's and the book's clocks differ.</summary>
    public static Timestamp Before(Timestamp received) => received - TimeSpan.FromMinutes(1);

    private static Timestamp? TimeOf(object record) => record switch
    {
        Accepted e => e.Time,
        Rejected e => e.Time,
        Refused e => e.Time,
        Amended e => e.Time,
        Cancelled e => e.Time,
        Refreshed e => e.Time,
        Restated e => e.Time,
        Renumbered e => e.Time,
        Locked e => e.Time,
        Traded e => e.Time,
        Busted e => e.Time,
        TradeReviewed e => e.Time,
        AuctionIndicated e => e.Time,
        _ => null,
    };
}
