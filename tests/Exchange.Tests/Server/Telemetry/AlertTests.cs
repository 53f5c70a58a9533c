using Akka.Configuration;
using Exchange.Actors.Hosting;
using Exchange.Actors.Journal;
using Exchange.Actors.Telemetry;
using Exchange.Node;
using Exchange.Node.BackOffice.Reports;
using Exchange.Node.Server.Telemetry;
using Exchange.Tests.Actors.Sessions.Fix;
using static Exchange.Tests.Support.FixText;
using static Exchange.Tests.Support.VenueSteps;

namespace Exchange.Tests.Server.Telemetry;

public sealed class AlertTests : WatchedTest
{
    [Fact]
    public async Task Sessions_are_listed_with_their_connections_open_orders_and_rates()
    {
        const string Keys = "connected open_orders requests_per_second throttled";
        var (a, b) = await OpenAsync();
        for (int order = 0; order < 5; order++)
            await a.AskAsync(Buy($"11={order}|38=100|44=10"), "150=0");
        await a.AskAsync(Cancel("11=c|41=4"), "150=4");
        await b.AskAsync(Sell("11=s|38=150|44=10"), "150=0", "150=1", "150=2");
        await b.LogOutAsync();

        await Venue.PassAsync(2);
        await SessionAsync($"node {Keys}", $"A-FIX {Venue.Node.Host.Nodes.Self} true 3 3 false");
        await SessionAsync("connected open_orders", "B-FIX false 0");
        await Venue.PassAsync(1);
        await SessionAsync(Keys, "A-FIX true 3 0 false");
        await Venue.CrashAsync();
        await SessionAsync(Keys, "A-FIX false 3 0 false");
    }

    [Fact]
    public async Task Collar_rejects_raise_an_alert_once_there_are_enough_within_the_window()
    {
        Venue.Config += "exchange.alerts.collar-rejects = 3";
        var (a, b) = await OpenAsync();
        int id = 0;
        async Task RejectAsync(RawFix client, int times)
        {
            for (int each = 0; each < times; each++)
                await client.AskAsync(Buy($"11={++id}|38=1|44=20"), "150=8|58=collar*");
        }

        await RejectAsync(b, 2);
        await RejectAsync(a, 3);
        await AlertsAsync("collar-rejects warning A-FIX 3 true");
        Venue.Clock.MoveTo(At("03-02 10:05"));
        await RejectAsync(a, 1);
        await AlertsAsync("collar-rejects warning A-FIX 4 true");
        Assert.Equal(
            ["2026-03-02T10:00:00+01:00 2026-03-02T10:05:00+01:00 A-FIX keeps pricing outside the collar, last in ALPHp."], await ListAsync("alerts", "first last text"));

        await a.LogOutAsync();
        await b.LogOutAsync();
        await Venue.PassAsync(60);
        await AlertsAsync("collar-rejects warning A-FIX 4 false");
        await a.LogOnAgainAsync();
        await b.LogOnAgainAsync();
        await RejectAsync(b, 2);
        await RejectAsync(a, 3);
        await AlertsAsync("collar-rejects warning A-FIX 7 true");
    }

    [Fact]
    public async Task A_session_that_is_held_at_its_rate_limit_shows_as_throttled()
    {
        await Venue.Edit("sessions.csv", "test-a,off,1000000", "test-a,off,2").StartAsync();
        var a = await Venue.LogOnAsync("A-FIX");

        a.Send(Enumerable.Range(0, 3).Select(id => Buy($"11={id}|38=1|44=10")));
        await Wait.BecomesAsync(() => ListAsync("alerts", "kind active text"), "throttled true A-FIX is held back at its limit of 2 messages a second.");
        await SessionAsync("throttled open_orders", "A-FIX true 2");
        await Wait.BecomesAsync(async () =>
        {
            await Venue.PassAsync(1);
            return [.. (await ListAsync("sessions", "throttled open_orders")).Take(1)];
        }, "false 3");
    }

    [Fact]
    public async Task A_feed_that_goes_silent_in_trading_hours_is_critical_until_it_is_heard()
    {
        await Venue.StartAsync();
        await Venue.QuoteAsync("9.99", "10.01");

        await Venue.PassAsync(5);
        await AlertsAsync("silent-feed critical test 1 true");
        await Venue.QuoteAsync("9.99", "10.01");
        await AlertsAsync("silent-feed critical test 1 false");
        await Venue.PassAsync(5);
        await AlertsAsync("silent-feed critical test 2 true");
        await Venue.GoToAsync("03-02 17:45");
        await AlertsAsync("silent-feed critical test 2 false");
        await Venue.GoToAsync("03-03 10:00");
        await AlertsAsync();
    }

    [Fact]
    public async Task A_feed_with_a_token_is_missed_on_trading_days_although_it_has_never_spoken()
    {
        Venue.Files.Write("tokens.csv", "name,role,token\nparis,price-feed,paris-0123456789abc\nvi,viewer,viewer-0123456789");
        Venue.Clock.MoveTo(At("03-06 10:00"));
        await Venue.StartAsync();

        await Venue.PassAsync(5);
        await AlertsAsync("silent-feed critical paris 1 true");
        await HttpAsync("primary", "[]", "paris-0123456789abc");
        await AlertsAsync("silent-feed critical paris 1 false");

        var watch = new FeedMonitor(Venue.Node.Host.Client, Venue.Node.Get<NodeClocks>(), Venue.Node.Get<VenueSettings>(), ["paris"]);
        Assert.Empty(await watch.SilentAsync(default));
        await Venue.PassAsync(5);
        foreach (var (time, count) in new[] { ("03-07 10:00", 0), ("03-09 08:59", 0), ("03-09 09:00", 1) })
        {
            await Venue.GoToAsync(time);
            Assert.Equal((time, count), (time, (await watch.SilentAsync(default)).Length));
        }
    }

    [Fact]
    public async Task A_silent_feed_is_still_missed_after_a_restart_from_a_snapshot()
    {
        Venue.Config += "exchange.snapshot-after = 1";
        await Venue.StartAsync();
        await Venue.QuoteAsync("9.99", "10.01");
        await Venue.PassAsync(5);
        for (int beat = 0; beat < 5; beat++)
            await HttpAsync("primary", "[]");

        await Venue.RestartAsync();
        await AlertsAsync("silent-feed critical test 1 true");
    }

    [Fact]
    public async Task A_cross_reported_after_more_than_a_minute_is_late()
    {
        var (a, _) = await OpenAsync();

        await a.AskAsync(CrossTests.Cross("571=minute|60=20260302-08:59:00"), "150=F");
        var late = await a.AskAsync(CrossTests.Cross("571=late|60=20260302-08:58:59.999"), "150=F");

        await AlertsAsync("late-cross warning A-FIX 1 true");
        Assert.Contains($"trade {late[880]} ", Assert.Single(await ListAsync("alerts", "text")));
    }

    [Fact]
    public async Task A_member_that_trades_with_itself_or_is_often_kept_from_it_is_named()
    {
        Venue.Config += "exchange.alerts.self-trades-prevented = 2";
        var (a, b) = await OpenAsync();
        await Venue.ChangeMemberAsync("B", member => member with { PreventSelfTrades = true });

        await a.AskAsync(Sell("11=s|38=2|44=10"), "150=0");
        await b.AskAsync(Buy("11=honest|38=1|44=10"), "150=0", "150=2");
        a.Send(Buy("11=wash|38=1|44=10"));
        await AlertsAsync("self-trade warning A 1 true");
        await b.AskAsync(Sell("11=1|38=1|44=10"), "150=0");
        await b.AskAsync(Sell("11=2|38=1|44=10"), "150=0");
        b.Send(Buy("11=3|38=2|44=10"));
        await AlertsAsync("self-trade warning A 1 true", "self-trades-prevented warning B-FIX 2 true");
    }

    [Fact]
    public async Task Live_ratios_are_those_of_the_report_and_a_breach_ends_when_the_member_trades_enough()
    {
        Venue.Config += "exchange.alerts { max-ratio-by-number = 5, max-ratio-by-volume = 8 }";
        var (a, b) = await OpenAsync();
        await a.AskAsync(Buy("11=carried|38=1000|44=10|59=6|432=20260305"), "150=0");
        await b.AskAsync(Sell("11=yesterday|38=10|44=10"), "150=0", "150=2");
        await Venue.GoToAsync("03-03 10:00");
        (a, b) = (await Venue.LogOnAsync("A-FIX"), await Venue.LogOnAsync("B-FIX"));

        await b.AskAsync(Sell("11=1|38=30|44=10"), "150=0", "150=2");
        var broken = await b.AskAsync(Sell("11=2|38=20|44=10"), "150=0", "150=2");
        await Venue.DoAsync(new ReviewTrade(TradeOf(broken), ReviewStep.Break));
        string[] requests =
        [
            Buy("11=1|38=100|44=9.9"), Replace("11=2|41=1|38=70|44=9.8"), Replace("11=3|41=2|38=70|44=20"), Replace("11=3|41=2|38=60|44=9.8"), Cancel("11=5|41=2"),
            Cancel("11=6|41=5"), Buy("11=7|38=11|44=20"), Buy("11=1|38=13|44=10"), Buy("11=8|38=17|44=9|59=3"), CrossTests.Cross("571=x|60=20260303-09:00:00"),
        ];
        foreach (string request in requests)
        {
            await a.SendAndReadOnAsync(request);
            await Venue.PassAsync(0.1);
        }

        using var folder = new TempFolder();
        Assert.Equal(0, (await ExchangeCli.RunAsync("report", "--data", Venue.Files["data-0"], "--out", folder.Path)).Exit);
        string[] row = File.ReadLines(folder["order-to-trade-20260303.csv"]).Single(line => line.StartsWith("A,", StringComparison.Ordinal)).Split(',');
        Assert.Equal(("1", "30"), (row[5], row[9]));
        string text = $"Today's ratio is above 5 by number and above 8 by volume: {row[4]} orders for {row[8]} shares, of which 1 traded 30.";
        await Wait.BecomesAsync(() => ListAsync("alerts", "kind subject active text"), $"order-to-trade A ALPHp true {text}");

        a.Send(Enumerable.Range(0, 3).Select(id => Buy($"11=more{id}|38=100|44=10.1")));
        await SessionAsync("open_orders", "A-FIX 4");

        // One order for 300 would put B above the limit by volume between its entry and its first trade.
        b.Send(Enumerable.Range(3, 3).Select(id => Sell($"11={id}|38=100|44=10.1")));
        await Wait.BecomesAsync(() => ListAsync("alerts", "subject active"), "A ALPHp false");
    }

    [Fact]
    public async Task A_journal_that_cannot_be_written_is_critical_and_is_listed_all_the_same()
    {
        var (a, _) = await OpenAsync();
        using var connection = Venue.Node.Host.Database.Connect();
        using var full = connection.Command("CREATE TRIGGER full BEFORE INSERT ON journal BEGIN SELECT RAISE(ABORT, 'disk'); END");
        using var mended = connection.Command("DROP TRIGGER full");
        full.ExecuteNonQuery();

        a.Send(Buy("11=1|38=1|44=10"));
        await Wait.BecomesAsync(() => ListAsync("alerts", "kind severity subject active"), $"journal-failing critical {Venue.Node.Host.Nodes.Self} true");
        mended.ExecuteNonQuery();
        await Wait.BecomesAsync(() =>
        {
            Venue.Elapsed.MoveTo(Venue.Elapsed.Now + TimeSpan.FromMinutes(1));
            return ListAsync("alerts", "active");
        }, "false");
    }

    [Fact]
    public void A_full_board_gives_up_ended_alerts_first_and_active_ones_only_to_critical_ones()
    {
        var board = new AlertBoard(Venue.Clock, Venue.Elapsed, TimeSpan.FromMinutes(1));
        board.Raise(AlertKind.LateCross, "ended", "", 1);
        Venue.Elapsed.MoveTo(Venue.Elapsed.Now + TimeSpan.FromMinutes(1));

        board.Hold(AlertKind.OrderToTrade, Enumerable.Range(0, AlertBoard.MaxAlerts + 1).Select(number => ($"{number}", "")));
        board.Raise(AlertKind.JournalFailing, "node", "", 1);

        Assert.Equal(AlertBoard.MaxAlerts, board.All.Length);
        Assert.Equal("node", AlertBoard.Merge(board.All).First().Subject);
        Assert.DoesNotContain(board.All, alert => alert.Subject is "ended" or "1000");
    }

    [Theory]
    [InlineData("window = soon")]
    [InlineData("check-every = 0s")]
    [InlineData("collar-rejects = 0")]
    [InlineData("max-ratio-by-number = 1.5")]
    public void A_bad_setting_is_named_and_the_limits_are_the_reports(string setting)
    {
        static AlertSettings Read(string text) => AlertSettings.From(SystemSetup.Shipped(ConfigurationFactory.ParseString(text)).GetConfig("exchange"));

        Assert.StartsWith($"exchange.alerts.{setting.Split(' ')[0]} must be", Assert.Throws<CommandException>(() => Read($"exchange.alerts.{setting}")).Message);
        Assert.Equal(RatioLimits.Default, Read("").Ratios);
    }
}
