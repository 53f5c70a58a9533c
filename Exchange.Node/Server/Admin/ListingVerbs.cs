using System.Net;
using Exchange.Actors.Books;
using Exchange.Actors.Hosting;
using Exchange.Actors.Journal;
using Exchange.Actors.Supervisors;
using Exchange.Actors.Telemetry;
using Exchange.Actors.Time;
using Exchange.Node.Server.Telemetry;
using Exchange.Node.VenueFiles;
using static Exchange.Node.Server.Admin.FieldForm;

namespace Exchange.Node.Server.Admin;

/// <summary>What an operator can look up. Keys are the venue files' column names where there is one.</summary>
internal sealed class ListingVerbs(VenueClient venue, ClusterNodes cluster, NodeClocks clocks, DrainTracker drains)
    : VerbGroup<ListingVerbs>
{
    private const int UsualRows = 50;
    private const int MaxRows = 10_000;

    public static Verb[] All { get; } =
    [
        Listing("status", "Show the venue's time and phase, its price feeds and any warning.", [],
            (verbs, request) => verbs.StatusAsync(request)),
        Listing("whoami", "Show the token's name and role.", [],
            (_, request) => Task.FromResult(new TokenJson(request.Token!.Name, Word(request.Token.Role)))),
        Listing("instruments", "List the instruments.", [new("symbol", "Only this one.", OptionalArgument)],
            (verbs, request) => verbs.InstrumentsAsync(request)) with
        {
            Body = typeof(InstrumentJson[]),
            Shown = ["id", "umtf", "mic", "currency", "status", "reference_price", "tick_name", "collar", "passive_collar", "open", "close"],
        },
        Listing("members", "List the members.", [], (verbs, request) => verbs.MembersAsync(request)) with
        {
            Body = typeof(MemberJson[]),
            Shown = ["member", "name", "status", "stp", "flow", "consideration_limit", "contacts"],
        },
        Listing("sessions", "List the sessions, with their connections, open orders and rates.", [],
            (verbs, request) => verbs.SessionsAsync(request)) with { Body = typeof(SessionJson[]) },
        Listing("book", "List the orders in an instrument's three books, hidden quantity included.",
            [new("symbol", "The instrument.", Argument), LimitField("Orders on each side of each book")],
            (verbs, request) => verbs.BookAsync(request)),
        Listing("quotes", "List the primary markets' quotes that are in force.", [],
            (verbs, request) => verbs.QuotesAsync(request)),
        Listing("reviews", "List the trades that are under review.", [], (verbs, request) => verbs.ReviewsAsync(request)),
        Listing("actions", "List operators' actions, newest first.",
            [new("number", "Only this one.", OptionalArgument), LimitField("How many")],
            (verbs, request) => verbs.ActionsAsync(request))
            with { Shown = ["number", "time", "who", "what", "reason", "summary"] },
    ];

    private async Task<StatusJson> StatusAsync(Request request)
    {
        var phase = await venue.AskAsync<PhaseBegun>(ActorId.DaySupervisor, new GetPhase(), request.Stop);
        var instruments = await venue.AskAsync<InstrumentTotals>(ActorId.InstrumentSupervisor, new GetInstrumentTotals(), request.Stop);
        var feeds = await venue.AskAsync<FeedStates>(ActorId.PrimarySupervisor, new GetFeeds(), request.Stop);
        return new StatusJson(
            VenueTime.WithOffset(clocks.Venue.Now), phase.Day, Word(phase.Phase), instruments.CalendarWarning,
            instruments.Admitted, instruments.Stopped,
            feeds.Live.Select(live => new FeedJson(live.Feed, VenueTime.WithOffset(live.LastHeard), live.Quotes)),
            instruments.Rates.Select(rate => new RateJson(rate.Currency, rate.PerEuro.ToDecimal())));
    }

    private async Task<object> InstrumentsAsync(Request request) =>
        (await venue.InstrumentsAsync(request["symbol"], request.Stop)).Instruments.OrderBy(state => state.Instrument.Id.Value)
        .Select(state => With(
            InstrumentRow.Cells(state.Instrument with { Collar = state.Collar, PassiveCollar = state.PassiveCollar }),
            ("status", Word(state.Status)), ("next_tick_name", state.NextTicks?.Name),
            ("open", state.Today?.Open), ("close", state.Today?.Close), ("auction_end", state.Today?.AuctionEnd)));

    private async Task<object> MembersAsync(Request request) => (await venue.MembersAsync(request.Stop)).Members
        .Select(state => With(MemberRow.Cells(state.Member), ("status", Word(state.Bar))));

    private async Task<object> SessionsAsync(Request request)
    {
        var survey = cluster.AskMonitorsAsync<NodeSessions>(new GetSessions(), request.Stop);
        var (states, nodes) = (await venue.MembersAsync(request.Stop), await survey);
        var activity = nodes.SelectMany(node => node?.Sessions ?? []).ToLookup(session => session.Id);
        var bars = states.Members.ToDictionary(state => state.Member.Code, state => state.Bar);

        // A session that no node reports is idle. If a node did not answer, its state is unknown instead.
        bool? no = nodes.Contains(null) ? null : false;
        return from state in states.Sessions
               let live = activity[state.Id].MaxBy(session => session.IsConnected)
               select With(
                   SessionRow.Cells(state.Session), ("status", Word(state.Bar)), ("member_status", Word(bars[state.Session.Member])),
                   ("connected", live?.IsConnected ?? no), ("node", live?.Node), ("open_orders", live?.OpenOrders),
                   ("requests_per_second", live?.RequestsPerSecond ?? (no is null ? null : 0)), ("throttled", live?.IsThrottled ?? no));
    }

    private async Task<IEnumerable<RestingOrderJson>> BookAsync(Request request)
    {
        var instrument = (await venue.InstrumentsAsync(request["symbol"], request.Stop)).Instruments[0].Instrument;
        ActorKind[] kinds = [ActorKind.Continuous, ActorKind.Aod, ActorKind.Mac];
        var query = new GetBook(Limit(request));
        var views = await Task.WhenAll(
            kinds.Select(kind => venue.AskAsync<BookView>(new ActorId(kind, instrument.Id.Value), query, request.Stop)));
        var sessions = await SessionsByIdAsync(request);
        return from book in views.Zip(kinds, (view, kind) => (View: view, Kind: kind))
               from order in book.View.Bids.Concat(book.View.Offers)
               let session = sessions.GetValueOrDefault(order.Id.Session)
               select new RestingOrderJson(
                   order.Id.ToString(), Word(book.Kind), Word(order.Side), order.Price.IsValid ? order.Price.ToDecimal() : null,
                   order.Leaves.Shares, order.Shown.Shares, session?.Member, session?.Name);
    }

    private async Task<IEnumerable<QuoteJson>> QuotesAsync(Request request) =>
        from quoted in (await venue.AskAsync<PrimaryQuotes>(ActorId.PrimarySupervisor, new GetPrimaryQuotes(), request.Stop)).Quotes
        orderby quoted.Instrument.Value
        select new QuoteJson(
            venue.Directory.Find(quoted.Instrument)?.Umtf, quoted.Quote.Bid?.ToDecimal(), quoted.Quote.Ask?.ToDecimal(), quoted.Feed);

    private async Task<IEnumerable<ReviewJson>> ReviewsAsync(Request request)
    {
        var sessions = await SessionsByIdAsync(request);
        string? MemberOn(Traded trade, Side side) => sessions.GetValueOrDefault(trade.OrderOn(side).Session)?.Member;
        var open = await venue.AskAsync<OpenReviews>(ActorId.Operations, new GetOpenReviews(), request.Stop);
        return open.Reviews.Select(review => new ReviewJson(
            review.Trade.Id.Value, venue.Directory.Find(review.Instrument)?.Umtf, review.Trade.Price.ToDecimal(),
            review.Trade.Quantity.Shares, Buyer: MemberOn(review.Trade, Side.Buy), Seller: MemberOn(review.Trade, Side.Sell),
            AskedBy: review.AskedBy is { } side ? MemberOn(review.Trade, side) : null,
            Traded: VenueTime.WithOffset(review.Trade.ExecutedAt), Opened: VenueTime.WithOffset(review.Time)));
    }

    private async Task<IEnumerable<ActionReport>> ActionsAsync(Request request)
    {
        long? number = request.Row.Whole("number", 1, long.MaxValue);
        var records = await venue.AskAsync<ActionRecords>(ActorId.Operations, new GetActions(Limit(request), number), request.Stop);
        return number is not null && records.Actions.Length == 0
            ? throw new ApiException(HttpStatusCode.NotFound, $"There is no action {number} among the last {OperationsMachine.Remembered}.")
            : records.Actions.Select(record => drains.Current(ActionReport.Of(record, venue.Directory), cluster));
    }

    private async Task<Dictionary<SessionId, MemberSession>> SessionsByIdAsync(Request request) =>
        (await venue.MembersAsync(request.Stop)).Sessions.ToDictionary(state => state.Id, state => state.Session);

    private static Field LimitField(string what) => new("limit", $"{what}: {UsualRows} by default, at most {MaxRows}.");

    private static int Limit(Request request) => (int)(request.Row.Whole("limit", 1, MaxRows) ?? UsualRows);

    private static OrderedDictionary<string, object?> With(OrderedDictionary<string, object?> cells, params (string Key, object? Value)[] more) =>
        new([.. cells, .. more.Select(cell => KeyValuePair.Create(cell.Key, cell.Value))]);

    private static string Word(Enum value) => value is Bar.None ? "active" : JsonText.Word(value);
}
