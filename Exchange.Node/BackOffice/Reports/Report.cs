using Exchange.Actors.Journal;

namespace Exchange.Node.BackOffice.Reports;

/// <param name="Date">Without one, the journal's latest day.</param>
internal sealed record ReportSettings(DateOnly? Date, RatioLimits Limits, SettlementCalendar Settlement);

/// <summary>The inputs and the output folder of a day's reports.</summary>
/// <param name="Journal">For a report that needs other records, or other days.</param>
internal sealed record ReportDay(DateOnly Date, ReportSettings Settings, JournalReader Journal, ReferenceData Reference, DayOrders Orders, ReportFolder Files)
{
    /// <summary>Figures for the summary.</summary>
    public OrderedDictionary<string, long> Counts { get; } = [];

    public SortedSet<string> Warnings { get; } = new(StringComparer.Ordinal);

    /// <summary>The name of one of the day's files.</summary>
    public string Name(string kind) => $"{kind}-{Date:yyyyMMdd}.csv";
}

/// <summary>One report. It is told the day's events in time order and then finished. <see cref="DayReports"/> lists them all.</summary>
internal abstract class Report
{
    public virtual void On(OrderEvent e)
    {
    }

    /// <summary>Is called for a trade or bust, after the <see cref="OrderEvent"/> of each side.</summary>
    public virtual void On(TradeEvent e)
    {
    }

    public virtual void On(ActorId book, AuctionIndicated e)
    {
    }

    public abstract void Finish();
}
