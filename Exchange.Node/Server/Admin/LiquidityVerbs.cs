using System.ComponentModel.DataAnnotations;
using Exchange.Actors.Hosting;
using Exchange.Actors.Journal;
using Exchange.Actors.Sessions;
using Exchange.Actors.Supervisors;
using Exchange.Actors.Time;
using Exchange.Node.VenueFiles;
using static Exchange.Node.Server.Admin.FieldForm;

namespace Exchange.Node.Server.Admin;

/// <summary>The Liquidity Provider Scheme (R 10, §3.1, §3.2).</summary>
internal sealed class LiquidityVerbs(VenueClient venue) : VerbGroup<LiquidityVerbs>
{
    private static readonly Field[] Provider = [new("member", "The member's code.", Argument), new("symbol", "The instrument.", Argument), NoticeVerbs.Asked];

    public static Verb[] All { get; } =
    [
        Action("grant-provider", "Make a member a liquidity provider in an instrument.", Provider,
            (verbs, request) => verbs.GrantAsync(request)),
        Action("suspend-provider", "Take that status away.", Provider,
            request => new SetProvider(request.Row["member"], request.Row["symbol"], false)),
        Action("exceptional", "Declare or end exceptional circumstances. Obligations resume 60 minutes after their end.",
            [new("state", "on or off.", Argument), new("member", "For this member alone."), new("venue", "For the whole venue.", Switch), NoticeVerbs.Added], Exceptional),
        Action("set-scheme", "Change what liquidity providers have to quote.",
            [
                new("size", "Euros on each side."), new("spread", "Per cent from the reference quote."), new("time", "Per cent of the month's obliged time."),
                NoticeVerbs.Added,
            ],
            Amend),
        Listing("scheme", "Show the Liquidity Provider Scheme's settings, and any exceptional circumstances.", [],
            (verbs, request) => verbs.SchemeAsync(request)),
        Listing("providers", "List members' presence today and this month.",
            [new("symbol", "Only in this instrument.", OptionalArgument)],
            (verbs, request) => verbs.ProvidersAsync(request)) with
        {
            Shown = ["member", "umtf", "provider", "day_per_cent", "month_per_cent", "passes", "two_way_days", "trading_days", "deemed"],
        },
    ];

    private async Task<object?> GrantAsync(Request request)
    {
        await venue.InstrumentsAsync(request.Row["symbol"], request.Stop);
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

    private async Task<SchemeJson> SchemeAsync(Request request)
    {
        var state = await venue.AskAsync<SchemeState>(ActorId.InstrumentSupervisor, new GetScheme(), request.Stop);
        var codes = await CodesAsync(request);
        return new SchemeJson(
            state.Scheme.Size.ToDecimal(), state.Scheme.Spread.ToDecimal(), state.Scheme.Time.ToDecimal(), state.UnknownSymbols,
            state.Exemptions.Select(exemption => new ExemptionJson(
                Scope: exemption.Member is null ? "venue" : "member",
                Member: exemption.Member is { } member ? codes.GetValueOrDefault(member) : null,
                Resumes: exemption.Until == Timestamp.Never ? null : VenueTime.WithOffset(exemption.Until))));
    }

    private async Task<IEnumerable<PresenceJson>> ProvidersAsync(Request request)
    {
        var symbols = (await venue.InstrumentsAsync(request["symbol"], request.Stop)).Instruments
            .ToDictionary(state => ActorId.Liquidity(state.Instrument.Id), state => state.Instrument.Umtf);
        var inUse = await venue.AskAsync<BooksInUse>(ActorId.InstrumentSupervisor, new GetBooksInUse(), request.Stop);
        var answers = await Task.WhenAll(inUse.Watchers.Where(symbols.ContainsKey).Select(async watcher =>
            (Umtf: symbols[watcher], Presence: await venue.AskAsync<PresenceNow>(watcher, new GetPresence(), request.Stop))));
        var codes = await CodesAsync(request);
        return
            from answer in answers
            from standing in Standing.All(answer.Presence.Days, answer.Presence.Today, answer.Presence.Providers)
            where codes.ContainsKey(standing.Member)
            orderby standing.Member.Value
            select new PresenceJson(
                codes[standing.Member], answer.Umtf, answer.Presence.Providers.Contains(standing.Member),
                standing.Day.QuotedSeconds, standing.Day.ObligedSeconds, standing.Day.PerCent,
                standing.Month.QuotedSeconds, standing.Month.ObligedSeconds, standing.Month.PerCent,
                standing.Passes, standing.TwoWayDays, standing.TradingDays, standing.IsDeemed);
    }

    private async Task<Dictionary<MemberId, string>> CodesAsync(Request request) =>
        (await venue.MembersAsync(request.Stop)).Members.ToDictionary(state => state.Id, state => state.Member.Code);

    private sealed record SchemeJson(
        decimal Size, decimal Spread, decimal Time, IEnumerable<string> UnknownSymbols, IEnumerable<ExemptionJson> Exceptional);

    private sealed record ExemptionJson([AllowedValues("venue", "member")] string Scope, string? Member, DateTimeOffset? Resumes);

    private sealed record PresenceJson(
        string Member, string Umtf, bool Provider, decimal DayQuoted, decimal DayObliged, decimal? DayPerCent,
        decimal MonthQuoted, decimal MonthObliged, decimal? MonthPerCent, bool? Passes, int TwoWayDays, int TradingDays,
        bool Deemed);
}
