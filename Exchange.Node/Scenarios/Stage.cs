using Akka.Configuration;
using Exchange.Actors.Books;
using Exchange.Actors.Hosting;
using Exchange.Actors.Journal;
using Exchange.Actors.Sessions;
using Exchange.Actors.Supervisors;
using Exchange.Actors.Time;

namespace Exchange.Node.Scenarios;

/// <summary>An empty exchange for one scenario: the real actors on a real journal in a temporary folder, with a clock that only the scenario moves.</summary>
internal sealed class Stage : IAsyncDisposable
{
    public static readonly DateTime Start = new(2026, 3, 2, 9, 0, 0);

    private static readonly Config Settings = ConfigurationFactory.ParseString("""
        exchange.auctions { aod-shortest = 100ms, aod-longest = 100ms, lock-earliest = 15s, lock-latest = 15s }
        exchange.primary-feed-timeout = off
        """);

    private readonly DirectoryInfo _folder;
    private readonly VenueHost _host;
    private readonly ManualClock _clock;
    private readonly CancellationToken _stop;
    private readonly Narrator _narrator = new();
    private readonly Dictionary<ActorId, long> _rowsRead = [];
    private readonly List<ScenarioEvent> _events = [];

    private Stage(DirectoryInfo folder, VenueHost host, ManualClock clock, CancellationToken stop) => (_folder, _host, _clock, _stop) = (folder, host, clock, stop);

    /// <param name="more">Further settings that override akka.hocon.</param>
    public static async Task<Stage> OpenAsync(CancellationToken stop, Config? more = null)
    {
        var folder = Directory.CreateTempSubdirectory("exchange-scenario-");
        var clock = new ManualClock(VenueTime.At(Start));
        var options = new HostOptions(more?.WithFallback(Settings) ?? Settings, Clock: clock);
        return new Stage(folder, await VenueHost.StartAsync(Database.OpenSqlite(folder.FullName), options, stop), clock, stop);
    }

    /// <summary>Plays a step, waits until all that follows from it is done, and reads that back from the books' journals.</summary>
    public async Task<IReadOnlyList<ScenarioEvent>> PlayAsync(Func<Stage, Task> step)
    {
        _events.Clear();
        await step(this);
        var books = (await _host.SettleAsync(_stop)).Where(actor => actor.Key.IsBook);
        foreach (var (book, progress) in books.OrderBy(book => _narrator.SymbolOf(book.Key), StringComparer.Ordinal).ThenBy(book => book.Key.Kind))
        {
            foreach (var (_, row) in _host.Database.Rows(book, _rowsRead.GetValueOrDefault(book) + 1, progress.Rows))
                _events.AddRange(Row.Open(row).Select(record => _narrator.Tell(book, record)).OfType<ScenarioEvent>());
            _rowsRead[book] = progress.Rows;
        }
        return [.. _events];
    }

    public Task QuoteAsync(PrimaryUpdate update) => _host.AskAsync<PricesTaken>(ActorId.PrimarySupervisor, new FeedPrices("scenario", [update]), _stop);

    /// <summary>An operator's action, which may name orders and trades as the scenario does.</summary>
    public async Task ActAsync(Func<Narrator, object> action)
    {
        object named = action(_narrator);
        var act = new Act(Guid.NewGuid().ToString(), "scenario", "a step", "a step", named);
        if (((named as Declined)?.Cause ?? (await _host.ActAsync(act, Timeout.InfiniteTimeSpan, _stop)).Effects.Refusal) is { } cause)
            _events.Add(new ScenarioEvent("declined", ("cause", cause)));
    }

    public Task DeclareAsync(VenueDefinition venue)
    {
        _narrator.Instruments = venue.Instruments;
        return _host.TakeInAsync(venue, TradingDay.End(TradingDay.Of(_clock.Now)), _stop);
    }

    public async Task EnterAsync(string member, Ticket ticket)
    {
        if (_narrator.IsLive(ticket.ClientId))
        {
            _events.Add(new ScenarioEvent("rejected", ("id", ticket.ClientId), ("reason", "duplicate")));
            return;
        }
        var entered = await _host.AskAsync<Entered>(ActorId.Of(_host.Directory.FindLogin(member)!.Id), new EnterOrder(ticket), _stop);
        _narrator.Name(entered.Id, ticket);
    }

    public async Task ChangeAsync(Change change)
    {
        if (_narrator.Find(change.NamedId) is not { } order || !(await _host.AskAsync<Changed>(ActorId.Of(order.Session), new ChangeOrder(order, change), _stop)).IsKnown)
            _events.Add(new ScenarioEvent("refused", ("id", change.NamedId), ("reason", RejectReason.UnknownOrder.Word())));
    }

    public async Task ShowAsync(InstrumentId instrument)
    {
        var book = await _host.AskAsync<BookView>(ActorId.Continuous(instrument), new GetBook(int.MaxValue), _stop);
        _events.AddRange(book.Bids.Concat(book.Offers).Select(_narrator.Resting));
    }

    public async Task PresenceAsync(string code, Instrument instrument, bool ofMonth)
    {
        var member = (await _host.AskAsync<MemberStates>(ActorId.SessionSupervisor, new GetMembers(), _stop)).Members.Single(state => state.Member.Code == code).Id;
        var presence = await _host.AskAsync<PresenceNow>(ActorId.Liquidity(instrument.Id), new GetPresence(), _stop);
        var standing = Standing.All(presence.Days, presence.Today, [member]).Single(each => each.Member == member);
        var time = ofMonth ? standing.Month : standing.Day;
        (string, object)[] fields = [("member", code), ("symbol", instrument.Umtf), ("quoted", time.QuotedSeconds), ("obliged", time.ObligedSeconds)];
        _events.Add(ofMonth
            ? new ScenarioEvent(
                "month", [.. fields, ("passes", standing.Passes == false ? "no" : "yes"), ("days", (decimal)standing.TwoWayDays), ("deemed", standing.IsDeemed ? "yes" : "no")])
            : new ScenarioEvent("presence", fields));
    }

    /// <summary>Stops at each deadline on the way, so that what one actor does then reaches the others before time goes on.</summary>
    public async Task MoveClockAsync(Timestamp time)
    {
        while ((await _host.SettleAsync(_stop)).Values.Min(actor => actor.NextDeadline) is var next && next < time)
            _clock.MoveTo(next);
        _clock.MoveTo(time);
    }

    public async Task RestartAsync()
    {
        var actors = await _host.SettleAsync(_stop);
        await Task.WhenAll(actors.Keys.Select(actor => _host.CrashAsync(actor, _stop)));
    }

    public async ValueTask DisposeAsync()
    {
        await _host.DisposeAsync();
        _host.Database.Dispose();
        _folder.Delete(recursive: true);
    }
}
