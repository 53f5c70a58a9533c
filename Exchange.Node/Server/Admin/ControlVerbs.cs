using System.Net;
using Exchange.Actors.Hosting;
using Exchange.Actors.Time;
using Exchange.Node.VenueFiles;
using static Exchange.Node.Server.Admin.FieldForm;

namespace Exchange.Node.Server.Admin;

/// <summary>Market control: the kill switch, halts, prices and limits, and the breaking of trades.</summary>
internal sealed class ControlVerbs(VenueClient venue, NodeClocks clocks) : VerbGroup<ControlVerbs>
{
    private static readonly Field[] Barred = [new("member", "The member's code.", OptionalArgument), new("session", "This session alone.")];

    private static readonly Field[] OnRequest =
    [
        .. Barred,
        new("contact", "At the member's own request: its registered contact who asked."),
        new("reference", "At the member's own request: the reference of the written request."),
    ];

    private static readonly Field[] Scopes =
    [
        new("symbol", "The instrument.", OptionalArgument), new("market", "Every instrument listed on this MIC."), new("venue", "The whole venue.", Switch),
        NoticeVerbs.Added,
    ];

    private static readonly Field[] Since = [.. Scopes, new("since", "Break today's trades from this venue time on, such as 09:10:00.")];
    private static readonly Field[] Trade = [new("trade", "The trade's id, as in FIX tag 880.", Argument)];
    private static readonly Field[] ForMember = [.. Trade, new("member", "The member on whose word this is entered. It is required.")];

    public static Verb[] All { get; } =
    [
        Action("kill", "Cut a member's or session's connections, cancel its orders and keep it out.", OnRequest,
            (verbs, request) => verbs.BarAsync(request, Bar.Killed)) with { Reports = Counts.Connections | Counts.Orders },
        Action("suspend-member", "Cancel a member's or session's orders and reject new ones; it stays connected.",
            [.. Barred, NoticeVerbs.Asked],
            (verbs, request) => verbs.BarAsync(request, Bar.Suspended)) with { Reports = Counts.Orders },
        Action("reinstate", "Let a killed or suspended member or session trade again.", [.. OnRequest, NoticeVerbs.Asked],
            (verbs, request) => verbs.BarAsync(request, Bar.None)),
        Action("halt", "Stop trading in an instrument, a market or the venue.", Since,
            (verbs, request) => verbs.Status(request, TradingStatus.Halted)) with { Reports = Counts.Orders },
        Action("suspend", "Stop trading on a regulator's or issuer's suspension.", Since,
            (verbs, request) => verbs.Status(request, TradingStatus.Suspended))
            with { Reports = Counts.Orders | Counts.Trades },
        Action("remove", "Remove an instrument, a market or the venue from trading.", Scopes,
            (verbs, request) => verbs.Status(request, TradingStatus.Removed)) with { Reports = Counts.Orders },
        Action("resume", "End a halt, suspension or removal.", Scopes,
            (verbs, request) => verbs.Status(request, TradingStatus.Active)),
        Action("reset-reference", "Set an instrument's reference price.",
            [new("symbol", "The instrument.", Argument), new("price", "The new price.", Argument)],
            request => new ResetReference(request.Row["symbol"], request.Row.Price("price").GetValueOrDefault())),
        Action("set-collars", "Set the collars of a group's instruments that have none of their own.",
            [new("group", "The group, or the MIC of instruments without one.", Argument), new("collar", "Per cent."), new("passive_collar", "Per cent.")], Collars),
        Action("set-rate", "Set an exchange rate.",
            [new("currency", "Such as GBP.", Argument), new("per_euro", "Units of it for one euro.", Argument)],
            request => new SetRate(RateRow.Parse(request.Row)!)),
        Action("delete-order", "Cancel one order.", [new("order", "The order's id, as in 'book' and FIX tag 37.", Argument)],
            request => new DeleteOrder(new OrderId(request.Row.Whole("order", 1, OrderId.Of(new SessionId(ushort.MaxValue), 0).Raw) ?? 0)))
            with { Reports = Counts.Orders },
        Action("review-trade", "Put a trade under review.", Trade, request => Review(request, ReviewStep.Open)),
        Action("break-trade", "Break a trade.", Trade, request => Review(request, ReviewStep.Break)),
        Action("uphold-trade", "End a review and let the trade stand.", Trade, request => Review(request, ReviewStep.Uphold)),
        Action("request-break", "Enter a member's request to break its trade, within 30 minutes of it.", ForMember,
            request => Review(request, ReviewStep.Request)),
        Action("consent-break", "Enter the counterparty's consent, which breaks the trade.", ForMember,
            request => Review(request, ReviewStep.Consent)),
        Action("decline-break", "Enter the counterparty's refusal, which lets the trade stand.", ForMember,
            request => Review(request, ReviewStep.Decline)),
    ];

    private async Task<object?> BarAsync(Request request, Bar bar)
    {
        var (member, session, contact, reference) = (request["member"], request["session"], request["contact"], request["reference"]);

        // A script's empty variable must not widen the action from a session to its member.
        request.Row.Require(OnRequest.Select(field => field.Name).Where(request.Has));
        request.Check();
        if ((session ?? member) is not { } name)
            throw ApiException.BadInput("Give a member or a session.");
        if (contact is null != reference is null)
            throw ApiException.BadInput("A member's own request needs both its contact and its reference (§2.5).");
        if (member is not null && session is not null
            && !(await venue.MembersAsync(request.Stop)).Sessions
                .Any(known => (known.Session.Name, known.Session.Member) == (session, member)))
            throw new ApiException(HttpStatusCode.NotFound, $"{member} has no session {session}.");
        return new SetBar(name, session is not null, bar, contact is null ? null : new KillRequest(contact, reference!));
    }

    private SetStatus Status(Request request, TradingStatus status)
    {
        var row = request.Row;
        var (scope, name) = (request["symbol"], row.Mic("market"), row.Switch("venue") ?? false) switch
        {
            _ when !row.IsSound => default,
            ({ } symbol, null, false) => (Scope.Instrument, symbol),
            (null, { } market, false) => (Scope.Market, market),
            (null, null, true) => (Scope.Venue, ""),
            _ => throw ApiException.BadInput("Give exactly one of a symbol, a market and the venue."),
        };
        if (request.Has("since"))
            row.Require(["since"]);
        var today = TradingDay.Of(clocks.Venue.Now);
        return new SetStatus(scope, name, status, row.Time("since") is { } since ? VenueTime.At(today, since) : null);
    }

    private static SetGroupCollars Collars(Request request)
    {
        var set = new SetGroupCollars(request.Row["group"], request.Row.Percent("collar"), request.Row.Percent("passive_collar"));
        if (set.Collar?.Raw > set.PassiveCollar?.Raw)
            request.Row.Refuse("collar", $"is wider than the passive collar of {set.PassiveCollar}");
        return (request["collar"] ?? request["passive_collar"]) is null ? throw ApiException.BadInput("Give a collar, a passive collar or both.") : set;
    }

    private static ReviewTrade Review(Request request, ReviewStep step)
    {
        if (step >= ReviewStep.Request)
            request.Row.Require(["member"]);
        return new ReviewTrade(TradeId.FromRaw(request.Row.Whole("trade", 1, uint.MaxValue) ?? 0), step, request["member"]);
    }
}
