using System.Globalization;
using Exchange.Actors.Durability;
using Exchange.Actors.Hosting;
using Exchange.Actors.Journal;
using static Exchange.Contracts.TradingStatus;
using static Exchange.Tests.Support.FixText;
using static Exchange.Tests.Support.VenueSteps;

namespace Exchange.Tests.Actors.Supervisors.Control;

/// <summary>Operators' actions, as they and the members see them.</summary>
public class MarketControlTests : VenueTest
{
    [Fact]
    public async Task A_kill_cuts_and_counts_and_a_suspension_leaves_the_member_connected()
    {
        Venue.Append("sessions.csv", "A-TWO,A,fix,test-a,off,");
        var (a, b) = await OpenAsync();
        var two = await Venue.LogOnAsync("A-TWO");
        await Venue.ChangeMemberAsync("A", member => member with { Contacts = "desk@a.example; risk@a.example" });
        foreach (string order in new[] { "11=1|44=9", "11=2|44=9|27010=3", "11=3|40=5", "11=4|55=GAMMd|44=99" })
            await a.AskAsync(Buy($"{order}|38=1"), "150=0");
        await RestAsync(two);
        await RestAsync(b);

        await Venue.RefuseAsync(new SetBar("A", false, Bar.Killed, new KillRequest("else@a.example", "mail 1")), "not a registered contact");
        await Venue.RefuseAsync(new SetBar("A", false, Bar.Killed, new KillRequest("risk@a.example", " ")), "reference of its written request");
        await Venue.RefuseAsync(new SetBar("Z", false, Bar.Killed), "There is no member Z");
        Assert.Equal(new Effects(Orders: 1, Connections: 1), await Venue.DoAsync(new SetBar("A-TWO", true, Bar.Killed)));
        await two.ExpectAsync("35=5|58=the session has been killed");
        await Venue.ExpectQuietAsync(a);

        var kill = new SetBar("A", false, Bar.Killed, new KillRequest("Risk@a.example", "mail 1"));
        var first = await Venue.ActAsync(kill, "key");
        Assert.Equal(("tester", "a test", new Effects(Orders: 4, Connections: 1)), (first.Who, first.Why, first.Effects));
        await a.ExpectAsync("35=5|58=the member has been killed");
        Assert.Null(Venue.Journal<Exchange.Actors.Sessions.SessionSettings>(Venue.ActorOf("A-DROP"))[^1].BarredBecause);

        await Venue.CrashAsync();
        Assert.Equivalent(first, await Venue.ActAsync(kill, "key"));
        Assert.Equal(default, await Venue.DoAsync(kill));
        await Assert.ThrowsAsync<VenueException>(() => Venue.ActAsync(new SetBar("B", false, Bar.Killed), "key"));
        await Venue.RefuseAsync(new SetBar("A", false, Bar.Suspended), "graver");
        await Venue.RefuseAsync(new SetBar("A-FIX", true, Bar.None), "reinstate A");
        await a.Connect().AskAsync(a.Logon("34=1|141=Y"), "35=5|58=the member has been killed");

        Assert.Contains("A-TWO", (await Venue.DoAsync(new SetBar("A", false, Bar.None))).Note);
        await two.Connect().AskAsync(two.Logon("34=1|141=Y"), "35=5|58=the session has been killed");
        a = await Venue.LogOnAsync("A-FIX", "141=Y");
        await RestAsync(a, "11=again");
        Assert.Equal(new Effects(Orders: 1), await Venue.DoAsync(new SetBar("A", false, Bar.Suspended)));
        await a.AskAsync(Buy("11=barred|38=1|44=9"), "11=again|150=4|58=suspended*", "150=8|58=member*");
        Assert.Equal(["Buy 1 @ 9"], await Venue.BookAsync());
    }

    [Fact]
    public async Task An_instrument_goes_by_the_gravest_of_its_own_its_markets_and_the_venues_status()
    {
        var (a, _) = await OpenAsync();
        await RestAsync(a);
        await RestAsync(a, "55=FLOWp|44=570");
        await RestAsync(a, "55=GAMMd|44=99");

        Assert.Equal(2, (await Venue.DoAsync(new SetStatus(Scope.Market, "XPAR", Halted))).Orders);
        await a.ExpectAsync("150=4|58=halt*", "150=4|58=halt*");
        await RestAsync(a, "", "150=8|103=2|58=halted*");
        await Venue.RefuseAsync(new SetStatus(Scope.Instrument, "ALPHp", Active), "the market XPAR is halted");
        await Venue.RefuseAsync(new SetStatus(Scope.Market, "XMAD", Halted), "No instrument is listed on XMAD");
        await Venue.RefuseAsync(new SetStatus(Scope.Instrument, "alphp", Halted), "Case matters");
        await Venue.RefuseAsync(new SetStatus(Scope.Instrument, "ALPHp", Suspended, At("03-02 10:01")), "in the future");
        await Venue.RefuseAsync(new SetStatus(Scope.Instrument, "ALPHp", Suspended, At("03-01 10:00")), "Only today's");
        await Venue.DoAsync(new SetStatus(Scope.Instrument, "ALPHp", Suspended));
        await Venue.RefuseAsync(new SetStatus(Scope.Instrument, "ALPHp", Halted), "graver");

        Assert.Equal(1, (await Venue.DoAsync(new SetStatus(Scope.Venue, "", Halted))).Orders);
        await a.ExpectAsync("55=GAMMd|150=4");
        await RestAsync(a, "55=DELTo|40=5|44=", "58=halted*");
        Assert.Contains("the venue is halted", (await Venue.DoAsync(new SetStatus(Scope.Market, "XPAR", Active))).Note);
        Assert.Contains("1 of its instruments", (await Venue.DoAsync(new SetStatus(Scope.Venue, "", Active))).Note);
        await RestAsync(a, "55=FLOWp|44=570");
        await RestAsync(a, "", "58=halted*");

        await Venue.DoAsync(new SetStatus(Scope.Instrument, "FLOWp", Removed));
        await a.ExpectAsync("55=FLOWp|150=4");
        await RestAsync(a, "55=FLOWp|44=570", "58=unknown-instrument*");
        await Venue.DoAsync(new SetStatus(Scope.Instrument, "FLOWp", Active));
        await RestAsync(a, "55=FLOWp|44=570");
    }

    [Fact]
    public async Task Limits_change_and_newcomers_are_admitted_without_a_restart()
    {
        var (a, _) = await OpenAsync();
        var order = new OrderId(long.Parse((await RestAsync(a))[37], CultureInfo.InvariantCulture));
        Assert.Equal(1, (await Venue.DoAsync(new DeleteOrder(order))).Orders);
        await a.ExpectAsync("150=4|58=operator*");
        Assert.Contains("had ended", (await Venue.DoAsync(new DeleteOrder(order))).Note);
        await Venue.RefuseAsync(new DeleteOrder(new OrderId(order.Raw + 1)), "There is no order");

        var alpha = await Venue.InstrumentAsync("ALPHp");
        var added = alpha with { Id = new InstrumentId(9), Umtf = "NEWp", ReferencePrice = null, PassiveCollar = null, MaxQuantity = new Quantity(5) };
        await Venue.RefuseAsync(new PutInstrument(null, added), "would both have the ISIN");
        await Venue.DoAsync(new PutInstrument(null, added with { Isin = "FRTEST000065" }));
        await RestAsync(a, "55=NEWp", "150=8|58=no-reference*");
        await Venue.DoAsync(new ResetReference("NEWp", Px("10")));
        await RestAsync(a, "55=NEWp|38=6", "150=8|103=3|58=max-quantity*");
        await Venue.RefuseAsync(new SetGroupCollars("XMAD", null, Percent.Whole(15)), "No instrument is in the group");
        await Venue.DoAsync(new SetGroupCollars("XPAR", null, Percent.Whole(15)));
        await RestAsync(a, "55=NEWp|44=8.49", "58=collar*");
        await RestAsync(a, "55=NEWp|44=8.50");
        await RestAsync(a, "44=8.49");

        await RestAsync(a, "55=GAMMd|44=99");
        Assert.Equal(1, (await Venue.ChangeMemberAsync("A", member => member with { Markets = "XPAR XLON", ConsiderationLimit = Euros.Whole(90) })).Orders);
        await a.ExpectAsync("55=GAMMd|150=4");
        await RestAsync(a, "55=GAMMd|44=99", "58=member*");
        await RestAsync(a, "38=11", "58=consideration*");

        await Venue.RefuseAsync(new PutSession(null, new MemberSession("D-FIX", "D", SessionProtocol.Fix, "none")), "There is no member D");
        await Venue.DoAsync(new PutMember(null, new Member("D", "Member D", "TEST0000000000000D23", PreventSelfTrades: true)));
        await Venue.DoAsync(new PutSession(null, new MemberSession("D-FIX", "D", SessionProtocol.Fix, "none")));
        var d = await Venue.LogOnAsync("D-FIX");
        await RestAsync(d, "44=10");
        await d.AskAsync(Sell("11=s|38=1|44=10"), "150=0", "150=4|58=self-trade*");
    }

    [Fact]
    public async Task The_same_files_write_nothing_and_undo_nothing_and_a_row_that_goes_retires()
    {
        await Venue.StartAsync();
        await Venue.DoAsync(new ResetReference("ALPHp", Px("20")));
        await Venue.DoAsync(new SetStatus(Scope.Instrument, "BETAl", Halted));
        await Venue.ChangeMemberAsync("A", member => member with { PreventSelfTrades = true });
        var (a, b) = (await Venue.LogOnAsync("A-FIX"), await Venue.LogOnAsync("B-FIX"));
        await RestAsync(a, "55=GAMMd|44=99");
        await RestAsync(b, "44=20");
        await a.LogOutAsync();
        await b.LogOutAsync();
        var before = await Venue.Node.Host.SettleAsync();

        await Venue.RestartAsync();
        Assert.Equal(before, await Venue.Node.Host.SettleAsync());

        Venue.Edit("instruments.csv", "Alpha Société", "Alpha").Edit("members.csv", "Test Member A", "Renamed").Edit("sessions.csv", "B-FIX,B,fix,test-b,off,1000000\n", "");
        await Venue.Edit("instruments.csv", "3,GAMMd,Gamma Index ETF,DETEST000039,EUR,XETR,ADNT_9000+,100.00,2000000,etf,10,50\n", "").RestartAsync();
        Assert.Empty(await Venue.BookAsync());
        Assert.Empty(await Venue.BookAsync(3));
        Assert.Null(Venue.Node.Host.Directory.FindLogin("B-FIX"));
        await a.LogOnAgainAsync();
        await RestAsync(a, "55=GAMMd|44=99", "58=unknown-instrument*");
        await RestAsync(a, "55=BETAl|44=211", "58=halted*");
        await RestAsync(a, "44=20");
        await a.AskAsync(Sell("11=s|38=1|44=20"), "150=0", "150=4|58=self-trade*");
    }

    private static Task<FixMessage> RestAsync(RawFix member, string fields = "", string answer = "150=0") =>
        member.AskAsync(Over(Buy($"11=n{member.Next}|38=1|44=9"), fields), answer);
}
