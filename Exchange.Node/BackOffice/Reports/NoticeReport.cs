using Exchange.Actors.Journal;
using Exchange.Actors.Time;

namespace Exchange.Node.BackOffice.Reports;

/// <summary>The member and trading notices that were published on the day.</summary>
internal sealed class NoticeReport(ReportDay day) : Report
{
    public override void Finish()
    {
        var sheet = day.Files.Create(day.Name("notices"), ["number", "time", "kind", "subject", "text"]);
        var records = day.Journal.OfDay(ActorId.Operations, day.Date).SelectMany(row => row.Records);
        foreach (var (number, time, notice) in records.OfType<NoticePublished>().Where(published => TradingDay.Of(published.Time) == day.Date))
            sheet.Add(number, time, Words.Of(notice.Type), notice.Subject, notice.Text);
    }
}
