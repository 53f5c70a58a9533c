using Exchange.Tests.BackOffice.Reports;
using static Exchange.Tests.Actors.Sessions.Fix.CrossTests;
using static Exchange.Tests.Support.FixText;
using static Exchange.Tests.Support.VenueSteps;

namespace Exchange.Tests.Actors.Sessions.DropCopy;

/// <summary>What is copied, and with which tags.</summary>
public sealed class CopyTests : DropCopyTest
{
    [Fact]
    public async Task A_fix_orders_life_is_copied_without_its_rejects()
    {
        var (a, b, trades, all) = await OpenWithCopiesAsync();

        var accepted = await a.AskAsync(Buy("11=1|38=100|44=10|1=C|47=A|1724=5|8015=4 2|115=FIRM"), "150=0");
        await a.AskAsync(Buy("11=tick|38=1|44=10.00001"), "150=8");
        await a.AskAsync(Replace("11=2|41=1|38=90|44=10"), "150=5");
        await a.AskAsync(Replace("11=bad|41=2|38=90|44=10.00001"), "35=9");
        await b.AskAsync(Sell("11=b|38=40|44=10"), "150=0", "150=2");
        var fill = await a.ExpectAsync("150=1");
        await a.AskAsync(Cancel("11=3|41=2"), "150=4");

        string order = $"35=8|128=FIRM|37={accepted[37]}|55=ALPHp|22=8|48=1|15=EUR|207=XPAR|54=1|40=2|44=10|59=0|1724=5|8015=2 4";
        string trade = $"{order}|11=A-FIX#2|150=1|17={fill[17]}|880={fill[880]}|60={fill[60]}|31=10|32=40|14=40|151=50|30=AQXE|851=1|375=EUROCCP|1=|47=";
        await trades.ExpectAsync(trade);
        await all.ExpectAsync(
            $"{order}|11=A-FIX#1|150=0|38=100|1=C|47=A", $"{order}|11=A-FIX#2|41=A-FIX#1|150=5|38=90", trade, $"{order}|11=A-FIX#3|41=A-FIX#2|150=4|14=40|151=0");
        await Venue.ExpectQuietAsync(trades, all);
    }

    [Fact]
    public async Task An_atp_order_is_named_by_its_ref_and_both_sides_of_a_members_own_trade_are_copied()
    {
        var (a, _, trades, all) = await OpenWithCopiesAsync();
        var atp = await Venue.Atp("A-ATP").LogInAsync();

        await atp.AskAsync("addx qty=2000 display=100", "added");
        await atp.AskAsync("modifyx ref=1 qty=1900 display=100", "modified");
        await all.ExpectAsync("11=A-ATP#1|150=0|55=ALPHp|22=8|48=1|15=EUR|111=100|1724=0|8015=", "11=A-ATP#1|41=A-ATP#1|150=5|38=1900");
        await a.AskAsync(Sell("11=s|38=100|44=10|55=|22=4|48=FRTEST000016|15=EUR|207=XPAR"), "150=0", "150=2");
        await Venue.SettleAsync();
        await atp.ExpectAsync("trade", "refresh");
        await atp.DropAsync();

        await trades.ExpectAsync("35=8", "35=8");
        Assert.Equal(["A-ATP#1 1 8", "A-FIX#s 2 4"], trades.Received[1..].Select(copy => $"{copy[11]} {copy[851]} {copy[22]}").Order());
        await all.ExpectAsync("35=8", "35=8", "35=8", "35=8", "11=A-ATP#1|150=4|41=|58=");
        Assert.Equal(["0", "5", "1", "D", "4"], all.Received.Where(copy => copy[11] == "A-ATP#1").Select(copy => copy[150]));
        await Venue.ExpectQuietAsync(trades, all);
    }

    [Fact]
    public async Task Crosses_and_busts_are_copied_and_the_days_files_reconcile_with_the_copy()
    {
        var (a, b, trades, _) = await OpenWithCopiesAsync();
        var atp = await Venue.Atp("A-ATP").LogInAsync();
        await b.AskAsync(Sell("11=b|38=1000|44=10.01"), "150=0");

        await a.AskAsync(Buy("11=1|38=10|44=10.01"), "150=0", "150=2");
        var fill = await trades.ExpectAsync("11=A-FIX#1|150=2");
        await a.AskAsync(Cross("571=r|60=20260302-08:00:00"), "35=AR|58=late*");
        var cross = await trades.ExpectAsync("35=AR|571=A-FIX#r|150=F|31=10|32=30000|828=1|829=0|58=");
        await a.AskAsync(Cross("571=small|32=1"), "150=8");
        await atp.AskAsync("add qty=20 price=10.01", "added", "trade");
        await atp.AskAsync("capture qty=7 price=10.00317", "captured");
        await trades.ExpectAsync("11=A-ATP#1|150=2", "35=AR|571=A-ATP#2|55=ALPHp|22=8|48=1|31=10.00317|75=20260302|828=6|829=2");
        await Venue.DoAsync(new ReviewTrade(TradeOf(fill), ReviewStep.Break));
        await trades.ExpectAsync($"11=A-FIX#1|20=1|150=4|19={fill[17]}|32=10|14=0");
        await Venue.DoAsync(new ReviewTrade(TradeOf(cross), ReviewStep.Break));
        await trades.ExpectAsync($"11=A-FIX#r|20=1|19={cross[17]}|54=1", $"11=A-FIX#r|20=1|19={cross[17]}|54=2");
        await Venue.ExpectQuietAsync(trades);

        using var run = await ReportRun.OfAsync("--data", Venue.Files["data-0"]);
        var byTrade = trades.Received.Where(copy => copy[880] is not null).GroupBy(copy => copy[880]).ToArray();
        var legs = byTrade.Where(copies => copies.All(copy => copy[20] != "1")).SelectMany(copies => copies)
            .SelectMany(copy => (copy[54] switch { null => "BUYI SELL", "1" => "BUYI", _ => "SELL" }).Split(' '), (copy, side) => $"{copy[880]} {side} {copy[32]} {copy[31]}");
        Assert.Equal(legs.Order(), run.Show("clearing-EUROCCP", "trade_id side quantity price", row => row["member"] == "A").Order());
        var published = byTrade.SelectMany(copies => copies.DistinctBy(copy => copy[20] == "1")).Select(copy => $"{copy[880]} {copy[32]} {copy[31]} {copy[20] == "1"}");
        Assert.Equal(published.Order(), run.Rows("trades").Select(row => $"{row["trade_id"]} {row["quantity"]} {row["price"]} {row["flags"].Contains("CANC")}").Order());
        Assert.Equal((3, 6), (legs.Count(), published.Count()));
    }

    [Fact]
    public async Task Case9_a_price_beyond_32_bits_is_copied_exactly()
    {
        Venue.Edit("instruments.csv", "ADNT_9000+,100.00", "ADNT_9000+,430000.00");
        var (a, b, trades, _) = await OpenWithCopiesAsync();

        await a.AskAsync(Sell("11=a|55=GAMMd|38=1|44=430000.00"), "150=0");
        await b.AskAsync(Buy("11=b|55=GAMMd|38=1|44=430000.00"), "150=0", "150=2");

        await trades.ExpectAsync("150=2|44=430000|31=430000|6=430000");
    }

    [Fact]
    public async Task Case10_an_expiry_is_copied_unprompted()
    {
        var (a, b, trades, all) = await OpenWithCopiesAsync();
        await a.AskAsync(Sell("11=a|38=100|44=10|59=6|126=20260302-09:00:05"), "150=0");

        await Venue.GoToAsync("03-02 10:00:05");

        await all.ExpectAsync("150=0|126=20260302-09:00:05.000000", "11=A-FIX#a|150=C|60=20260302-09:00:05.000000");
        await b.AskAsync(Buy("11=b|38=100|44=10"), "150=0");
        await Venue.ExpectQuietAsync(b, trades, all);
    }

    [Fact]
    public async Task The_close_is_copied_from_the_lock()
    {
        var (a, b, _, all) = await OpenWithCopiesAsync();
        await a.AskAsync(Buy("11=a|38=100|40=5"), "150=0");
        await b.AskAsync(Sell("11=b|38=60|40=5"), "150=0");

        await Venue.GoToAsync("03-02 17:35");

        await all.ExpectAsync("150=0|40=5|44=", "11=A-FIX#a|150=D|378=5|38=60");
    }
}
