using Exchange.Actors.Sessions;
using Exchange.Tests.Actors.Sessions.DropCopy;
using Exchange.Tests.Actors.Sessions.Fix;
using Exchange.Tests.BackOffice.Reports;
using static Exchange.Tests.Support.FixText;
using static Exchange.Tests.Support.VenueSteps;

namespace Exchange.Tests.Actors.Supervisors.Control;

/// <summary>A fill names what is cleared, whatever becomes of its instrument's names.</summary>
public sealed class RelistingTests : DropCopyTest
{
    private const string OldIsin = "FRTEST000016", NewIsin = "FRTEST000065";

    [Theory]
    [InlineData(NewIsin, "XPAR")]
    [InlineData(OldIsin, "XAMS")]
    public async Task Case33_a_new_isin_or_market_cancels_the_orders_of_every_book(string isin, string mic)
    {
        var (a, b, _, _) = await OpenWithCopiesAsync();
        var atp = await Venue.Atp("B-ATP").LogInAsync();
        await a.AskAsync(Sell($"11=lit|38=100|44=10|{ByIsin(OldIsin)}"), "150=0");
        await a.AskAsync(Sell("11=aod|38=100|44=10|27010=3"), "150=0");
        await a.AskAsync(Sell("11=mac|38=100|40=5"), "150=0");
        await atp.AskAsync("add price=9.9", "added");
        await b.AskAsync(Buy("11=before|38=1|44=10"), "150=0", "150=2");
        await a.ExpectAsync($"150=1|48={OldIsin}|207=XPAR");

        var effects = await Venue.ChangeInstrumentAsync("ALPHp", line => line with { Isin = isin, Mic = mic });

        Assert.Equal(4, effects.Orders);
        await a.ExpectAsync([.. Enumerable.Repeat("150=4|58=relisted*", 3)]);
        await atp.ExpectAsync("cancelled status=0x62");
        await b.AskAsync(Buy("11=after|38=2|44=10"), "150=0");
        await a.AskAsync(Sell($"11=new|38=2|44=10|{ByIsin(isin, mic)}"), "150=0", $"150=2|48={isin}|207={mic}");
        await Venue.SettleAsync();
        using var run = await ReportRun.OfAsync("--data", Venue.Files["data-0"]);
        Assert.Equal(
            [$"1 {OldIsin} XPAR", $"2 {isin} {mic}"],
            run.Show("clearing-EUROCCP", "quantity isin listing_mic", row => row["member"] == "A"));
        Assert.Equal([$"1 {OldIsin}", $"2 {isin}"], run.Show("trades", "quantity isin"));
    }

    [Fact]
    public async Task Matches_locked_for_the_close_are_cancelled_too()
    {
        var (a, b, _, _) = await OpenWithCopiesAsync();
        await a.AskAsync(Buy($"11=a|38=100|40=5|{ByIsin(OldIsin)}"), "150=0");
        await b.AskAsync(Sell("11=b|38=100|40=5"), "150=0");
        await Venue.GoToAsync("03-02 17:35");

        await Venue.ChangeInstrumentAsync("ALPHp", line => line with { Isin = NewIsin });
        await Venue.FeedAsync(new PrimaryUpdate(Alpha, Close: Px("10")));

        await a.ExpectAsync("150=D", "150=4|58=relisted*");
        await b.ExpectAsync("150=D", "150=4|58=relisted*");
        await Venue.ExpectQuietAsync(a, b);
    }

    [Fact]
    public async Task A_gateway_that_has_yet_to_hear_of_the_change_gets_no_order_in_under_the_old_isin()
    {
        var (a, _, _, _) = await OpenWithCopiesAsync();
        var directory = Venue.Node.Host.Directory;
        directory.Update(new Listings(long.MaxValue, [directory.Find(Alpha)]));

        await Venue.ChangeInstrumentAsync("ALPHp", line => line with { Isin = NewIsin });

        foreach (var (n, book) in new[] { "44=10", "44=10|27010=3", "40=5" }.Index())
            await a.AskAsync(Buy($"11={n}|38=1|{book}|{ByIsin(OldIsin)}"), "150=8|103=1|58=unknown-instrument*");
        await a.AskAsync(CrossTests.Cross($"571=x|{ByIsin(OldIsin)}"), "150=8|58=unknown-instrument*");
    }

    [Fact]
    public async Task Other_changes_keep_the_order_and_its_fill_has_the_present_names()
    {
        var (a, b, _, _) = await OpenWithCopiesAsync();
        await Venue.ChangeInstrumentAsync("ALPHp", line => line with { Ric = "ALPH.PA" });
        await a.AskAsync(Sell("11=a|38=100|44=10|55=|22=5|48=ALPH.PA"), "150=0");

        await Venue.ChangeInstrumentAsync("ALPHp", line => line with { Umtf = "ALFAp", Ric = "ALFA.PA" });
        await b.AskAsync(Buy("11=1|55=ALFAp|38=1|44=10"), "150=0", "150=2");
        await a.ExpectAsync("150=1|55=ALFAp|22=5|48=ALFA.PA");

        await Venue.ChangeInstrumentAsync("ALFAp", line => line with { Ric = null });
        await b.AskAsync(Buy("11=2|55=ALFAp|38=1|44=10"), "150=0", "150=2");
        await a.ExpectAsync("150=1|55=ALFAp|22=|48=");
    }

    private static string ByIsin(string isin, string mic = "XPAR") => $"55=|22=4|48={isin}|15=EUR|207={mic}";
}
