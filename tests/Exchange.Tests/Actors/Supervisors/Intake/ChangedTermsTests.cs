using Exchange.Actors.Hosting;
using Exchange.Actors.Journal;
using Exchange.Actors.Sessions;
using static Exchange.Tests.Support.FixText;

namespace Exchange.Tests.Actors.Supervisors.Intake;

/// <summary>What becomes of resting orders when their member's clearing or their market's calendar changes.</summary>
public sealed class ChangedTermsTests : IntakeTest
{
    private static readonly ActorId Alpha = ActorId.Continuous(new InstrumentId(1)), Gamma = ActorId.Continuous(new InstrumentId(3));

    [Fact]
    public async Task A_market_that_leaves_a_members_row_takes_the_orders_there_and_no_others()
    {
        await RestInParisAndFrankfurtAsync();

        await Venue.Edit("members.csv", "XPAR XETR", "XPAR").RestartAsync();

        Assert.Empty(await Venue.BookAsync(3));
        Assert.Equal(["Buy 10 @ 10"], await Venue.BookAsync());
        Assert.Equal([CancelReason.NoClearing], ReasonsIn(Gamma));
    }

    [Fact]
    public async Task An_instrument_that_moves_to_a_market_without_clearing_takes_the_orders_too()
    {
        await RestInParisAndFrankfurtAsync();

        await DoAsync("change-instrument GAMMd mic=XLON");

        await Wait.BecomesAsync(() => Task.FromResult(ReasonsIn(Gamma).Select(_ => "cancelled").ToArray()), "cancelled");
        Assert.Equal(["Buy 10 @ 10"], await Venue.BookAsync());
    }

    [Fact]
    public void A_book_whose_market_is_not_known_has_no_clearing()
    {
        var directory = new VenueDirectory();
        var markets = new ClearedMarkets("XPAR", directory);
        Assert.False(markets.Include(Alpha));

        directory.Update(new Listings(1, [new Listing(new InstrumentId(1), "ALPHp", "FRTEST000016", "EUR", "XPAR", null, null)]));

        Assert.Equal((true, false), (markets.Include(Alpha), markets.Include(Gamma)));
    }

    [Fact]
    public async Task A_suspension_a_kill_and_a_retirement_are_each_recorded_as_what_they_are()
    {
        var (a, b) = await OpenAsync();
        await a.AskAsync(Buy("11=1|38=10|44=10"), "150=0");
        await DoAsync("suspend-member A");
        await a.ExpectAsync("150=4|58=suspended: the member or the session is suspended from trading");
        await DoAsync("reinstate A");
        await a.AskAsync(Buy("11=2|38=10|44=10"), "150=0");
        await DoAsync("kill A");
        await b.AskAsync(Buy("11=1|38=10|44=10"), "150=0");

        await Venue.Edit("sessions.csv", "B-FIX,", "B-NEW,").RestartAsync();

        Assert.Empty(await Venue.BookAsync());
        Assert.Equal([CancelReason.Suspension, CancelReason.Kill, CancelReason.Retirement], ReasonsIn(Alpha));
    }

    [Theory]
    [InlineData("")]
    [InlineData("exchange.snapshot-after = 1b")]
    public async Task An_earlier_close_ends_the_orders_that_name_the_day_and_not_those_that_name_a_time(string settings)
    {
        Venue.Config += settings;
        var (a, _) = await OpenAsync();
        await a.AskAsync(Buy("11=day|38=1|44=10"), "150=0");
        await a.AskAsync(Buy("11=date|38=2|44=10|59=6|432=20260302"), "150=0");
        await a.AskAsync(Buy("11=later|38=3|44=10|59=6|432=20260303"), "150=0");
        await a.AskAsync(Buy("11=time|38=4|44=10|59=6|126=20260302-16:30:00"), "150=0");
        await a.AskAsync(Replace("11=more|41=time|38=5|44=10|59=6"), "150=5");

        Venue.Files.Write("calendar.csv", "mic,date,open,close\nXPAR,2026-03-02,09:00,10:01\n");
        await Venue.RestartAsync();
        await Venue.SettleAsync();
        await Venue.Node.Host.CrashAsync(Alpha);
        await Venue.GoToAsync("03-02 10:00:59");
        Assert.Equal(4, (await Venue.BookAsync()).Length);
        await Venue.GoToAsync("03-02 10:01");

        Assert.Equal(["Buy 3 @ 10", "Buy 5 @ 10"], await Venue.BookAsync());
        Assert.Equal([CancelReason.Expired, CancelReason.Expired], ReasonsIn(Alpha));
    }

    [Fact]
    public async Task A_later_close_keeps_an_order_that_names_the_day_until_then()
    {
        var (a, _) = await OpenAsync();
        await a.AskAsync(Buy("11=date|38=2|44=10|59=6|432=20260303"), "150=0");

        Venue.Files.Write("calendar.csv", "mic,date,open,close\nXPAR,2026-03-03,09:00,18:00\n");
        await Venue.RestartAsync();

        await Venue.GoToAsync("03-03 17:59");
        Assert.Equal(["Buy 2 @ 10"], await Venue.BookAsync());
        await Venue.GoToAsync("03-03 18:00");
        Assert.Empty(await Venue.BookAsync());
    }

    private CancelReason[] ReasonsIn(ActorId book) => [.. Venue.Journal<Cancelled>(book).Select(cancelled => cancelled.Reason)];

    private async Task RestInParisAndFrankfurtAsync()
    {
        Venue.Edit("members.csv", "consideration_limit", "markets").Edit("members.csv", "1000000", "");
        Venue.Edit("members.csv", "A32,off,client,", "A32,off,client,XPAR XETR");
        var (a, _) = await OpenAsync();
        await a.AskAsync(Buy("11=1|38=10|44=10"), "150=0");
        await a.AskAsync(Buy("11=2|55=GAMMd|38=10|44=100"), "150=0");
    }
}
