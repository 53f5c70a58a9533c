using Exchange.Actors.Journal;
using Exchange.Actors.Sessions;
using Exchange.Actors.Supervisors;
using Exchange.Actors.Time;
using Exchange.Node.VenueFiles;
using static Exchange.Node.Server.Admin.FieldForm;

namespace Exchange.Node.Server.Admin;

/// <summary>The Liquidity Provider Scheme (R 10, §3.1, §3.2).</summary>
internal static class LiquidityVerbs
{
    private static readonly Field[] Provider = [new("member", "The member's code.", Argument), new("symbol", "The instrument.", Argument), NoticeVerbs.Asked];

    public static Verb[] All { get; } =
    [
        new ActionVerb("grant-provider", "Make a member a liquidity provider in an instrument.", Provider, GrantAsync),
        new ActionVerb("suspend-provider", "Take that status away.", Provider, request => new SetProvider(request.Row["member"], request.Row["symbol"], false)),
        new ActionVerb("exceptional", "Declare or end exceptional circumstances. Obligations resume 60 minutes after their end.",
            [new("state", "on or off.", Argument), new("member", "For this member alone."), new("venue", "For the whole venue.", Switch), NoticeVerbs.Added], Exceptional),
        new ActionVerb("set-scheme", "Change what liquidity providers have to quote.",
            [
                new("size", "Euros on each side."), new("spread", "Per cent from the reference quote."), new("time", "Per cent of the month's obliged time."),
                NoticeVerbs.Added,
            ],
            Amend),
        new ListingVerb("scheme", "Show the Liquidity Provider Scheme's settings, and any exceptional circumstances.", [], SchemeAsync),
        new ListingVerb("providers", "List members' presence today and this month.", [new("symbol", "Only in this instrument.", OptionalArgument)], ProvidersAsync)
        {
            Shown = ["member", "umtf", "provider", "day_per_cent", "month_per_cent", "passes", "two_way_days", "trading_days", "deemed"],
        },
    ];

    private static async Task<object?> GrantAsync(Request request)
    {
        await request.InstrumentsAsync(request.Row["symbol"]);
        if (!ProviderList.CanHold(request.Row["symbol"]))
            request.Row.Refuse("symbol", "has a space, comma or semicolon, which a member's list of symbols cannot hold");
        return new SetProvider(request.Row["member"], request.Row["symbol"], true);
    }

    private static SetExceptional Exceptional(Request request)
    {
        var (isOn, isVenue) = (request.Row.Switch("state") ?? false, request.Row.Switch("venue") ?? false);
        request.Check();
        return isVenue == (request["member"] is null) ? new SetExceptional(request["member"], isOn) : throw ApiException.BadInput("Give either a member or the venue.");
    }

    private static SetScheme Amend(Request request)
    {
        var set = new SetScheme(request.Row.Euros("size"), request.Row.Percent("spread"), request.Row.Percent("time"));
        request.Check();
        return set is (null, null, null) ? throw ApiException.BadInput("Give a size, a spread or a time.") : set;
    }

    private static async Task<object> SchemeAsync(Request request)
    {
        var (state, codes) = (await request.AskAsync<SchemeState>(ActorId.InstrumentSupervisor, new GetScheme()), await CodesAsync(request));
        return new
        {
            Size = state.Scheme.Size.ToDecimal(),
            Spread = state.Scheme.Spread.ToDecimal(),
            Time = state.Scheme.Time.ToDecimal(),
            state.UnknownSymbols,
            Exceptional = state.Exemptions.Select(exemption => new
            {
                Scope = exemption.Member is null ? "venue" : "member",
                Member = exemption.Member is { } member ? codes.GetValueOrDefault(member) : null,
                Resumes = exemption.Until == Timestamp.Never ? (DateTimeOffset?)null : VenueTime.WithOffset(exemption.Until),
            }),
        };
    }

    private static async Task<object> ProvidersAsync(Request request)
    {
        var symbols = (await request.InstrumentsAsync(request["symbol"])).Instruments
            .ToDictionary(state => ActorId.Liquidity(state.Instrument.Id), state => state.Instrument.Umtf);
        var watchers = (await request.AskAsync<BooksInUse>(ActorId.InstrumentSupervisor, new GetBooksInUse())).Watchers.Where(symbols.ContainsKey);
        var answers = await Task.WhenAll(
            watchers.Select(async watcher => (Umtf: symbols[watcher], Presence: await request.AskAsync<PresenceNow>(watcher, new GetPresence()))));
        var codes = await CodesAsync(request);
        return
            from answer in answers
            from standing in Standing.All(answer.Presence.Days, answer.Presence.Today, answer.Presence.Providers)
            where codes.ContainsKey(standing.Member)
            orderby standing.Member.Value
            select new
            {
                Member = codes[standing.Member],
                answer.Umtf,
                Provider = answer.Presence.Providers.Contains(standing.Member),
                DayQuoted = standing.Day.QuotedSeconds,
                DayObliged = standing.Day.ObligedSeconds,
                DayPerCent = standing.Day.PerCent,
                MonthQuoted = standing.Month.QuotedSeconds,
                MonthObliged = standing.Month.ObligedSeconds,
                MonthPerCent = standing.Month.PerCent,
                standing.Passes,
                standing.TwoWayDays,
                standing.TradingDays,
                Deemed = standing.IsDeemed,
            };
    }

    private static async Task<Dictionary<MemberId, string>> CodesAsync(Request request) =>
        (await request.MembersAsync()).Members.ToDictionary(state => state.Id, state => state.Member.Code);
}
