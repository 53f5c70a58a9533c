using Akka.Configuration;
using Exchange.Actors.Books;
using Exchange.Actors.Durability;
using Exchange.Actors.Hosting;
using Exchange.Actors.Journal;
using Exchange.Actors.Sessions;
using Exchange.Actors.Supervisors;
using Exchange.Actors.Time;

namespace Exchange.Node.TestVenue.Scenarios;

/// <summary>Plays one scenario's steps on a venue that starts empty, and reads what came of each from the books' journals.</summary>
internal sealed class ScenarioRunner(ISteppedVenue venue, CancellationToken stop)
{
    public static readonly DateTime Start = new(2026, 3, 2, 9, 0, 0);

    /// <summary>What overrides akka.hocon in a scenario. With no room for a draw, every auction ends at a known time.</summary>
    public static readonly Config Settings = ConfigurationFactory.ParseString("""
        exchange.auctions { aod-shortest = 100ms, aod-longest = 100ms, lock-earliest = 15s, lock-latest = 15s }
        exchange.primary-feed-timeout = off
        """);

    private readonly EventTranslator _translator = new();
    private readonly JournalFollower _journal = new(venue.Journal);
    private readonly List<ScenarioEvent> _events = [];
    private long _actions;

    /// <summary>An empty venue on the caller's thread, at a scenario's first instant.</summary>
    /// <param name="more">Further settings that override akka.hocon.</param>
    public static InlineVenue NewVenue(Config? more = null) =>
        new(new VenueSettings(SystemSetup.Shipped(more?.WithFallback(Settings) ?? Settings)), VenueTime.At(Start), salt: []);

    /// <summary>Plays a step, waits until all that follows from it is done, and reads that back from the books' journals.</summary>
    public async Task<IReadOnlyList<ScenarioEvent>> PlayAsync(Func<ScenarioRunner, Task> step)
    {
        _events.Clear();
        await step(this);
        await venue.SettleAsync(stop);
        foreach (var book in venue.TakeChangedBooks().OrderBy(_translator.SymbolOf, StringComparer.Ordinal).ThenBy(book => book.Kind))
            _events.AddRange(_journal.ReadNew(book).SelectMany(row => row.Records).Select(record => _translator.Tell(book, record)).OfType<ScenarioEvent>());
        return [.. _events];
    }

    public Task QuoteAsync(PrimaryUpdate update) => venue.Client.AskAsync<PricesTaken>(ActorId.PrimarySupervisor, new FeedPrices("scenario", [update]), stop);

    /// <summary>An operator's action, which may name orders and trades as the scenario does.</summary>
    public async Task ActAsync(Func<EventTranslator, object> action)
    {
        object named = action(_translator);
        var act = new Act($"scenario/{++_actions}", "scenario", "a step", "a step", named);
        if (((named as Declined)?.Cause ?? (await venue.Client.ActAsync(act, Timeout.InfiniteTimeSpan, stop)).Effects.Refusal) is { } cause)
            _events.Add(new ScenarioEvent("declined", ("cause", cause)));
    }

    public Task DeclareAsync(VenueDefinition declared)
    {
        _translator.Instruments = declared.Instruments;
        return venue.Intake.TakeInAsync(declared, TradingDay.End(TradingDay.Of(venue.Clock.Now)), stop);
    }

    public async Task EnterAsync(string member, Ticket ticket)
    {
        if (_translator.IsLive(ticket.ClientId))
        {
            _events.Add(new ScenarioEvent("rejected", ("id", ticket.ClientId), ("reason", "duplicate")));
            return;
        }
        var entered = await venue.Client.AskAsync<Entered>(ActorId.Of(venue.Client.Directory.FindLogin(member)!.Id), new EnterOrder(ticket), stop);
        _translator.Name(entered.Id, ticket);
    }

    public async Task ChangeAsync(Change change)
    {
        if (_translator.Find(change.NamedId) is not { } order || !(await venue.Client.AskAsync<Changed>(ActorId.Of(order.Session), new ChangeOrder(order, change), stop)).IsKnown)
            _events.Add(new ScenarioEvent("refused", ("id", change.NamedId), ("reason", RejectReason.UnknownOrder.Word())));
    }

    public async Task ShowAsync(InstrumentId instrument)
    {
        var book = await venue.Client.AskAsync<BookView>(ActorId.Continuous(instrument), new GetBook(int.MaxValue), stop);
        _events.AddRange(book.Bids.Concat(book.Offers).Select(_translator.Resting));
    }

    public async Task PresenceAsync(string code, Instrument instrument, bool ofMonth)
    {
        var member = (await venue.Client.AskAsync<MemberStates>(ActorId.SessionSupervisor, new GetMembers(), stop)).Members.Single(state => state.Member.Code == code).Id;
        var presence = await venue.Client.AskAsync<PresenceNow>(ActorId.Liquidity(instrument.Id), new GetPresence(), stop);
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
        await venue.SettleAsync(stop);
        while (venue.NextDeadline is var next && next < time)
        {
            venue.Clock.MoveTo(next);
            await venue.SettleAsync(stop);
        }
        venue.Clock.MoveTo(time);
    }

    public Task RestartAsync() => venue.RestartAsync(stop);
}
