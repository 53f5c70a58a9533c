using Exchange.Actors.Hosting;
using Exchange.Actors.Journal;
using Exchange.Actors.Supervisors;
using Exchange.Actors.Time;

namespace Exchange.Node.Server.Telemetry;

/// <summary>Finds the price feeds that are silent during trading hours.</summary>
/// <param name="expected">The feeds that have their own token. They count as silent even if they never sent a price.</param>
internal sealed class FeedMonitor(VenueClient venue, NodeClocks clocks, VenueSettings settings, string[] expected)
{
    // A handler needs a moment to find a node that has just started.
    private readonly Timestamp _dueBy = clocks.Elapsed.Now + settings.Primary.FeedTimeout ?? Timestamp.Never;

    public async Task<(string Feed, string Text)[]> SilentAsync(CancellationToken stop)
    {
        var now = clocks.Venue.Now;
        if (TradingDay.PhaseAt(now) is not (DayPhase.Open or DayPhase.Close))
            return [];
        var feeds = await venue.AskAsync<FeedStates>(ActorId.PrimarySupervisor, new GetFeeds(), stop);
        FeedLost[] lost = [.. feeds.Silent.Where(each => TradingDay.Of(each.Time) == TradingDay.Of(now))];
        string[] unheard = [.. expected.Except(feeds.Live.Select(live => live.Feed)).Except(lost.Select(each => each.Feed))];
        bool areDue = unheard.Length > 0 && clocks.Elapsed.Now >= _dueBy
            && (await venue.AskAsync<InstrumentTotals>(ActorId.InstrumentSupervisor, new GetInstrumentTotals(), stop)).IsTradingDay;
        return
        [
            .. lost.Select(each =>
                (each.Feed, FormattableString.Invariant($"The price feed {each.Feed} went silent at {VenueTime.Local(each.Time):HH:mm:ss}, so its quotes count as none."))),
            .. (areDue ? unheard : []).Select(feed => (feed, $"The price feed {feed} has a token, but has not been heard today.")),
        ];
    }
}
