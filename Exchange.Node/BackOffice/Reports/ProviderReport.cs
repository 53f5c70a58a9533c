using Exchange.Actors.Journal;
using Exchange.Actors.Supervisors;
using Exchange.Actors.Time;

namespace Exchange.Node.BackOffice.Reports;

/// <summary>Liquidity providers' presence on the day and in its month so far, and who is deemed a provider (§3.1).</summary>
internal sealed class ProviderReport(ReportDay day, IEnumerable<ActorId> actors) : Report
{
    private static readonly string[] Columns =
    [
        "member", "lei", "umtf", "isin", "day_quoted", "day_obliged", "day_per_cent", "month_quoted", "month_obliged", "month_per_cent",
        "required_per_cent", "passes", "two_way_days", "trading_days", "deemed", "day_closed", "provider",
    ];

    public override void Finish()
    {
        var sheet = day.Files.Create(day.Name("providers"), Columns);
        var providers = day.Reference.Providers;
        var rows = (
            from watcher in actors
            where watcher.Kind == ActorKind.Liquidity
            let month = Read(watcher)
            let granted = providers[new InstrumentId(watcher.Number)]
            from standing in Standing.All(month.Days, day.Date, granted)
            select (Member: day.Reference.MemberOf(standing.Member), Watcher: watcher, Standing: standing, month.IsClosed, IsProvider: granted.Contains(standing.Member)))
            .ToArray();
        foreach (var (member, watcher, standing, isClosed, isProvider) in rows.OrderBy(row => row.Member.Code, StringComparer.Ordinal).ThenBy(row => row.Watcher.Number))
        {
            var (instrument, isMeasured) = (day.Reference.InstrumentOf(watcher, Timestamp.Never), standing.TradingDays > 0);
            sheet.Add(
                member.Code, member.Lei, instrument.Umtf, instrument.Isin, standing.Day.QuotedSeconds, standing.Day.ObligedSeconds, standing.Day.PerCent,
                standing.Month.QuotedSeconds, standing.Month.ObligedSeconds, standing.Month.PerCent, isMeasured ? standing.RequiredTime.ToDecimal() : null,
                standing.Passes, standing.TwoWayDays, isMeasured ? standing.TradingDays : null, standing.IsDeemed, isClosed, isProvider);
        }

        // What compliance has to act on: R 10.2, and the addendum that §3.1 requires of a deemed provider.
        day.Counts["providers_failing"] = rows.Count(row => row.Standing.Passes == false);
        day.Counts["deemed_without_status"] = rows.Count(row => row.Standing.IsDeemed && !row.IsProvider);
    }

    // A day may be measured late, so the rows are read until they have passed its end, whenever that was written.
    private (ICollection<DayPresence> Days, bool IsClosed) Read(ActorId watcher)
    {
        var days = new Dictionary<DateOnly, DayPresence>();
        var (end, isWatched) = (TradingDay.End(day.Date), false);
        foreach (object record in day.Journal.Between(watcher, TradingDay.Start(day.Date.AddDays(1 - day.Date.Day)), Timestamp.Never).SelectMany(row => row.Records))
        {
            if (record is DayPresence presence)
                days[presence.Day] = presence;
            else if (record is PresenceWatched watched)
                isWatched |= watched.From < end && watched.Until >= end;
            else if (record is PresenceCheckpoint checkpoint && checkpoint.At >= end)
                return (days.Values, true);
            else if (record is PresenceCheckpoint { HasProviders: true } provided)
                isWatched |= TradingDay.Of(provided.At) == day.Date;
        }
        return (days.Values, days.GetValueOrDefault(day.Date)?.IsOver ?? !isWatched);
    }
}
