using System.Data.Common;
using Exchange.Actors.Journal;
using Exchange.Actors.Time;
using Exchange.Node.BackOffice.Audit;

namespace Exchange.Node.BackOffice.Reports;

/// <param name="IsOver">The journal has gone on to a later day, so no trade can be made or broken on this one any more.</param>
internal sealed record ReportSummary(DateOnly Date, bool IsOver, ReportedFile[] Files, IReadOnlyDictionary<string, long> Counts, string[] Warnings);

/// <summary>Writes every report of one trading day, from the journal alone.</summary>
internal static class DayReports
{
    /// <summary>Writes drafts, which the caller then publishes through <paramref name="files"/>.</summary>
    public static ReportSummary Write(DbConnection connection, ReportSettings settings, ReportFolder files, CancellationToken stop = default)
    {
        var journal = new JournalReader(new SqlRows(connection), stop).AsOfNow();
        ActorId[] actors = [.. journal.Actors];
        var span = journal.Span(ActorId.DaySupervisor) ?? throw CommandException.BadInput("The journal has no trading day yet.");
        var (first, latest) = (TradingDay.Of(span.First), TradingDay.Of(span.Last));
        var date = settings.Date ?? latest;
        if (date < first || date > latest)
            throw CommandException.BadInput($"The journal runs from {first:O} to {latest:O}, so it has nothing of {date:O}.");

        var reference = new ReferenceData(journal, date);
        var day = new ReportDay(date, settings, journal, reference, new DayOrders(journal, actors, reference, date), files);
        Report[] reports =
        [
            new ClearingFiles(day), new Publication(day), new OrderRecords(day), new RatioReport(day), new ProviderReport(day, actors), new NoticeReport(day),
            new ReferenceFiles(day),
        ];
        day.Orders.Play(reports);
        foreach (var report in reports)
            report.Finish();
        return new ReportSummary(date, date < latest, [.. files.Written], day.Counts, [.. day.Warnings]);
    }
}
