using Exchange.Tests.Actors.Sessions.DropCopy;
using Exchange.Tests.BackOffice.Reports;
using static Exchange.Tests.Support.FixText;
using static Exchange.Tests.Support.VenueSteps;

namespace Exchange.Tests.Actors.Supervisors.Control;

/// <summary>A broken trade comes off an open order's total, so that its quantities still add up.</summary>
public sealed class BrokenQuantityTests : DropCopyTest
{
    [Theory]
    [InlineData("")]
    [InlineData("exchange.snapshot-after = 1b")]
    public async Task Case34_quantities_add_up_after_a_bust_and_a_crash(string config)
    {
        Venue.Config = config;
        var (a, b, trades, _) = await OpenWithCopiesAsync();
        await a.AskAsync(Buy("11=a|38=100|44=10"), "150=0");
        var fill = await b.AskAsync(Sell("11=b|38=60|44=10"), "150=0", "150=2");

        await Venue.DoAsync(new ReviewTrade(TradeOf(fill), ReviewStep.Break));

        await a.ExpectAsync("150=1", "35=B", "20=1|39=0|38=40|14=0|151=40", "35=B");
        await b.ExpectAsync("35=B", "20=1|39=4|38=60|14=0|151=0", "35=B");
        await trades.ExpectAsync("150=1", "20=1|38=40|14=0|151=40");
        await Venue.SettleAsync();
        await Venue.CrashAsync();
        await a.LogOnAgainAsync();
        await a.AskAsync(Replace("11=a2|41=a|38=50|44=10"), "150=5|39=5|38=50|14=0|151=50");
        Assert.Equal(["Buy 50 @ 10"], await Venue.BookAsync());
        await a.AskAsync(Sell("11=s|38=70|44=10"), "150=0", "11=s|32=50", "11=a2|150=2|39=2|38=50|14=50|151=0");
        await Venue.SettleAsync();

        using var run = await ReportRun.OfAsync("--data", Venue.Files["data-1"]);
        Assert.Equal(
            ["NEWO 100 100", "PARF 100 40", "BUST 40 40", "REME 50 50", "FILL 50 0"],
            run.Show("orders", "event initial_quantity remaining_quantity", row => row["member"] + row["side"] == "ABUYI"));
    }

    [Fact]
    public async Task An_atp_modify_gives_the_total_without_broken_trades()
    {
        var (a, b) = await OpenAsync();
        await a.AskAsync("add qty=100", "added");
        await b.AskAsync("add side=2 qty=60", "added");
        byte[] fill = await a.ExpectAsync("trade");

        await Venue.DoAsync(new ReviewTrade(new TradeId((uint)fill.Number("trade")), ReviewStep.Break));

        await a.ExpectAsync("bust qty=60");
        await a.AskAsync("modify ref=1 qty=30", "modified status=0xC1");
        Assert.Equal(["Buy 30 @ 10"], await Venue.BookAsync());
    }

    [Fact]
    public async Task An_auction_order_is_cut_too()
    {
        var (a, b, _, _) = await OpenWithCopiesAsync();
        await Venue.QuoteAsync("9.99", "10.01");
        await a.AskAsync(Buy("11=a|38=100|44=10|27010=3"), "150=0");
        await b.AskAsync(Sell("11=b|38=60|44=10|27010=3"), "150=0");
        await Venue.GoToAsync("03-02 10:00:01");
        var fill = await a.ExpectAsync("150=1");

        await Venue.DoAsync(new ReviewTrade(TradeOf(fill), ReviewStep.Break));

        await a.ExpectAsync("35=B", "20=1|38=40|14=0|151=40", "35=B");
        await a.AskAsync(Cancel("11=c|41=a"), "150=4|38=40|14=0|151=0");
    }
}
