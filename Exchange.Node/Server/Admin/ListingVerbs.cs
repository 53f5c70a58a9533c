using System.Net;
using Exchange.Actors.Books;
using Exchange.Actors.Journal;
using Exchange.Actors.Supervisors;
using Exchange.Actors.Telemetry;
using Exchange.Actors.Time;
using Exchange.Node.Server.Telemetry;
using Exchange.Node.VenueFiles;
using static Exchange.Node.Server.Admin.FieldForm;

namespace Exchange.Node.Server.Admin;

/// <summary>What an operator can look up. Keys are the venue files' column names where there is one.</summary>
internal static class ListingVerbs
{
    private const int UsualRows = 50;
    private const int MaxRows = 10_000;

    public static ListingVerb[] All { get; } =
    [
        new("status", "Show the venue's time and phase, its price feeds and any warning.", [], StatusAsync),
        new("whoami", "Show the token's name and role.", [], request => Task.FromResult<object>(new { request.Token!.Name, Role = Word(request.Token.Role) })),
        new("instruments", "List the instruments.", [new("symbol", "Only this one.", OptionalArgument)], InstrumentsAsync)
        {
            Shown = ["id", "umtf", "mic", "currency", "status", "reference_price", "tick_name", "collar", "passive_collar", "open", "close"],
        },
        new("members", "List the members.", [], async request => (await request.MembersAsync()).Members
            .Select(state => With(MemberRow.Cells(state.Member), ("status", Word(state.Bar)))))
        {
            Shown = ["member", "name", "status", "stp", "flow", "consideration_limit", "contacts"],
        },
        new("sessions", "List the sessions, with their connections, open orders and rates.", [], SessionsAsync),
        new("book", "List the orders in an instrument's three books, hidden quantity included.",
            [new("symbol", "The instrument.", Argument), new("limit", $"Orders on each side of each book: {UsualRows} by default, at most {MaxRows}.")], BookAsync),
        new("quotes", "List the primary markets' quotes that are in force.", [], QuotesAsync),
        new("reviews", "List the trades that are under review.", [], ReviewsAsync),
        new("actions", "List operators' actions, newest first.",
            [new("number", "Only this one.", OptionalArgument), new("limit", $"How many: {UsualRows} by default, at most {MaxRows}.")], ActionsAsync)
        {
            Shown = ["number", "time", "who", "what", "reason", "summary"],
        },
    ];

    private static async Task<object> StatusAsync(Request request)
    {
        var phase = await request.AskAsync<PhaseBegun>(ActorId.DaySupervisor, new GetPhase());
        var instruments = await request.AskAsync<InstrumentTotals>(ActorId.InstrumentSupervisor, new GetInstrumentTotals());
        var feeds = await request.AskAsync<FeedStates>(ActorId.PrimarySupervisor, new GetFeeds());
        return new
        {
            Time = VenueTime.WithOffset(request.Venue.Clocks.Venue.Now),
            phase.Day,
            Phase = Word(phase.Phase),
            instruments.CalendarWarning,
            Instruments = instruments.Admitted,
            InstrumentsStopped = instruments.Stopped,
            Feeds = feeds.Live.Select(live => new { live.Feed, LastHeard = VenueTime.WithOffset(live.LastHeard), live.Quotes }),
            Rates = instruments.Rates.Select(rate => new { rate.Currency, PerEuro = rate.PerEuro.ToDecimal() }),
        };
    }

    private static async Task<object> InstrumentsAsync(Request request) => (await request.InstrumentsAsync(request["symbol"])).Instruments
        .OrderBy(state => state.Instrument.Id.Value)
        .Select(state => With(
            InstrumentRow.Cells(state.Instrument with { Collar = state.Collar, PassiveCollar = state.PassiveCollar }),
            ("status", Word(state.Status)), ("next_tick_name", state.NextTicks?.Name),
            ("open", state.Today?.Open), ("close", state.Today?.Close), ("auction_end", state.Today?.AuctionEnd)));

    private static async Task<object> SessionsAsync(Request request)
    {
        var survey = request.Venue.Nodes.AskMonitorsAsync<NodeSessions>(new GetSessions(), request.Stop);
        var (states, nodes) = (await request.MembersAsync(), await survey);
        var activity = nodes.SelectMany(node => node?.Sessions ?? []).ToLookup(session => session.Id);
        var bars = states.Members.ToDictionary(state => state.Member.Code, state => state.Bar);

        // A session that no node has is idle, unless it may be on one that did not answer.
        bool? no = nodes.Contains(null) ? null : false;
        return from state in states.Sessions
               let live = activity[state.Id].MaxBy(session => session.IsConnected)
               select With(
                   SessionRow.Cells(state.Session), ("status", Word(state.Bar)), ("member_status", Word(bars[state.Session.Member])),
                   ("connected", live?.IsConnected ?? no), ("node", live?.Node), ("open_orders", live?.OpenOrders),
                   ("requests_per_second", live?.RequestsPerSecond ?? (no is null ? null : 0)), ("throttled", live?.IsThrottled ?? no));
    }

    private static async Task<object> BookAsync(Request request)
    {
        var instrument = (await request.InstrumentsAsync(request["symbol"])).Instruments[0].Instrument;
        ActorKind[] kinds = [ActorKind.Continuous, ActorKind.Aod, ActorKind.Mac];
        var query = new GetBook(Limit(request));
        var views = await Task.WhenAll(kinds.Select(kind => request.AskAsync<BookView>(new ActorId(kind, instrument.Id.Value), query)));
        var sessions = await SessionsByIdAsync(request);
        return views.Zip(kinds, (view, kind) => (View: view, Kind: kind)).SelectMany(book => book.View.Bids.Concat(book.View.Offers), (book, order) => new
        {
            // As text, since not every reader of JSON keeps 17 digits.
            Order = order.Id.ToString(),
            Book = Word(book.Kind),
            Side = Word(order.Side),
            Price = order.Price.IsValid ? order.Price.ToDecimal() : (decimal?)null,
            Leaves = order.Leaves.Shares,
            Shown = order.Shown.Shares,
            sessions.GetValueOrDefault(order.Id.Session)?.Member,
            Session = sessions.GetValueOrDefault(order.Id.Session)?.Name,
        });
    }

    private static async Task<object> QuotesAsync(Request request) =>
        from quoted in (await request.AskAsync<PrimaryQuotes>(ActorId.PrimarySupervisor, new GetPrimaryQuotes())).Quotes
        orderby quoted.Instrument.Value
        select new
        {
            Symbol = request.Venue.Client.Directory.Find(quoted.Instrument)?.Umtf,
            Bid = quoted.Quote.Bid?.ToDecimal(),
            Ask = quoted.Quote.Ask?.ToDecimal(),
            quoted.Feed,
        };

    private static async Task<object> ReviewsAsync(Request request)
    {
        var sessions = await SessionsByIdAsync(request);
        string? MemberOn(Traded trade, Side side) => sessions.GetValueOrDefault(trade.OrderOn(side).Session)?.Member;
        return (await request.AskAsync<OpenReviews>(ActorId.Operations, new GetOpenReviews())).Reviews.Select(review => new
        {
            Trade = review.Trade.Id.Value,
            Symbol = request.Venue.Client.Directory.Find(review.Instrument)?.Umtf,
            Price = review.Trade.Price.ToDecimal(),
            Quantity = review.Trade.Quantity.Shares,
            Buyer = MemberOn(review.Trade, Side.Buy),
            Seller = MemberOn(review.Trade, Side.Sell),
            AskedBy = review.AskedBy is { } side ? MemberOn(review.Trade, side) : null,
            Traded = VenueTime.WithOffset(review.Trade.ExecutedAt),
            Opened = VenueTime.WithOffset(review.Time),
        });
    }

    private static async Task<object> ActionsAsync(Request request)
    {
        long? number = request.Row.Whole("number", 1, long.MaxValue);
        var records = await request.AskAsync<ActionRecords>(ActorId.Operations, new GetActions(Limit(request), number));
        return number is not null && records.Actions.Length == 0
            ? throw new ApiException(HttpStatusCode.NotFound, $"There is no action {number} among the last {OperationsMachine.Remembered}.")
            : records.Actions.Select(record => request.Drains!.AsItStands(ActionReport.Of(record, request.Venue.Client.Directory), request.Venue.Nodes));
    }

    private static async Task<Dictionary<SessionId, MemberSession>> SessionsByIdAsync(Request request) =>
        (await request.MembersAsync()).Sessions.ToDictionary(state => state.Id, state => state.Session);

    private static int Limit(Request request) => (int)(request.Row.Whole("limit", 1, MaxRows) ?? UsualRows);

    private static OrderedDictionary<string, object?> With(OrderedDictionary<string, object?> cells, params (string Key, object? Value)[] more) =>
        new([.. cells, .. more.Select(cell => KeyValuePair.Create(cell.Key, cell.Value))]);

    private static string Word(Enum value) => value is Bar.None ? "active" : JsonText.Word(value);
}
