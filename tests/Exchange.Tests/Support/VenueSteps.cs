using System.Globalization;
using Exchange.Actors.Durability;
using Exchange.Actors.Hosting;
using Exchange.Actors.Journal;
using Exchange.Actors.Sessions;
using Exchange.Actors.Supervisors;
using Exchange.Actors.Time;

namespace Exchange.Tests.Support;

/// <summary>What the clock, an operator and a price feed do to a test's venue.</summary>
internal static class VenueSteps
{
    public static readonly InstrumentId Alpha = new(1);

    public static Price Px(string text) => Price.TryParse(text, out var price) ? price : throw new FormatException(text);

    /// <summary>A venue time in 2026, such as "03-02 17:30".</summary>
    public static Timestamp At(string time) => VenueTime.At(DateTime.Parse($"2026-{time}", CultureInfo.InvariantCulture));

    public static TradeId TradeOf(FixMessage report) => new(uint.Parse(report[880], CultureInfo.InvariantCulture));

    /// <summary>Moves the venue's clock from deadline to deadline. Heartbeats have their own clock, so sessions stay logged on.</summary>
    public static async Task GoToAsync(this TestNode venue, string time)
    {
        while ((await venue.Node.Host.SettleAsync()).Values.Min(actor => actor.NextDeadline) is var next && next < At(time))
            venue.Clock.MoveTo(next);
        venue.Clock.MoveTo(At(time));
        await venue.SettleAsync();
    }

    public static Task<ActionRecord> ActAsync(this TestNode venue, object action, string key = null) =>
        venue.Node.Host.Client.ActAsync(new Act(key ?? Guid.NewGuid().ToString(), "tester", "a test", action.ToString(), action), Wait.Limit);

    /// <summary>An action that has to be carried out.</summary>
    public static async Task<Effects> DoAsync(this TestNode venue, object action)
    {
        var record = await venue.ActAsync(action);
        Assert.Equal((true, null), (record.Finished is not null, record.Effects.Refusal));
        return record.Effects;
    }

    public static async Task RefuseAsync(this TestNode venue, object action, string cause) => Assert.Contains(cause, (await venue.ActAsync(action)).Effects.Refusal);

    public static async Task<Instrument> InstrumentAsync(this TestNode venue, string symbol) =>
        (await venue.Node.Host.AskAsync<InstrumentStates>(ActorId.InstrumentSupervisor, new GetInstruments(symbol))).Instruments.Single().Instrument;

    public static async Task<Effects> ChangeInstrumentAsync(this TestNode venue, string symbol, Func<Instrument, Instrument> change)
    {
        var before = await venue.InstrumentAsync(symbol);
        return await venue.DoAsync(new PutInstrument(before, change(before)));
    }

    public static async Task<Effects> ChangeMemberAsync(this TestNode venue, string code, Func<Member, Member> change)
    {
        var before = (await venue.Node.Host.AskAsync<MemberStates>(ActorId.SessionSupervisor, new GetMembers())).Members.Single(each => each.Member.Code == code).Member;
        return await venue.DoAsync(new PutMember(before, change(before)));
    }

    public static async Task<PricesTaken> FeedAsync(this TestNode venue, params PrimaryUpdate[] updates)
    {
        var taken = await venue.Node.Host.AskAsync<PricesTaken>(ActorId.PrimarySupervisor, new FeedPrices("test", updates));
        await venue.SettleAsync();
        return taken;
    }

    public static Task<PricesTaken> QuoteAsync(this TestNode venue, string bid, string ask) => venue.FeedAsync(new PrimaryUpdate(Alpha, new Quote(Px(bid), Px(ask))));

    /// <summary>Logs on with number 1, as on a new day, and asks for the reports that were waiting, which have to match these patterns.</summary>
    public static async Task<RawFix> LogOnAndCatchUpAsync(this TestNode venue, string session, params string[] waiting)
    {
        await venue.SettleAsync();
        var client = await venue.LogOnAsync(session);
        client.Received[0].Match($"34={waiting.Length + 1}");
        if (waiting.Length > 0)
            await client.AskAsync($"35=2|7=1|16={waiting.Length}", waiting);
        return client;
    }
}
