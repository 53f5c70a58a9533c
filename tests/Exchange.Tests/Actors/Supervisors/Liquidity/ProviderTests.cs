using Exchange.Actors.Durability;
using Exchange.Actors.Hosting;
using Exchange.Actors.Journal;
using Exchange.Actors.Supervisors;
using Exchange.Tests.BackOffice.Reports;
using Exchange.Tests.Server.Admin;
using static Exchange.Tests.Support.FixText;
using static Exchange.Tests.Support.VenueSteps;

namespace Exchange.Tests.Actors.Supervisors.Liquidity;

public sealed class ProviderTests : AdminTest
{
    private const string Times = "member umtf provider day_quoted day_obliged month_quoted month_obliged passes";

    private static readonly ActorId Watcher = ActorId.Liquidity(Alpha);

    [Theory]
    [InlineData("8MiB")]
    [InlineData("1B")]
    public async Task A_provider_is_granted_measured_through_crashes_suspended_and_reported(string snapshotAfter)
    {
        Venue.Config = $"exchange.primary-feed-timeout = off, exchange.snapshot-after = {snapshotAfter}";
        await QuoteBothSidesAsync();
        await Venue.GoToAsync("03-02 10:05");
        await DoAsync("grant-provider A ALPHp");
        await Venue.GoToAsync("03-02 10:15");
        await Venue.QuoteAsync("10.20", "10.22");
        await Venue.GoToAsync("03-02 10:20");
        await Venue.CrashAsync();
        Assert.Equal(["A ALPHp true 600 900 600 900 true"], await ListAsync("providers", Times));

        await DoAsync("exceptional on --venue");
        Assert.EndsWith("The notice ends at 11:20:00.", await DoAsync("exceptional off --venue"));
        await Venue.GoToAsync("03-03 09:10");
        await Venue.CrashAsync();
        await DoAsync("suspend-provider A ALPHp");
        await Venue.GoToAsync("03-03 09:20");
        Assert.Equal(["A ALPHp false 0 600 600 23700 false"], await ListAsync("providers ALPHp", Times));

        using var run = await ReportRun.OfAsync("--data", Venue.Files["data-2"], "--date", "2026-03-02");
        Assert.Equal(
            ["A ALPHp 600 23100 2.59 50 false false true"],
            run.Show("providers", "member umtf month_quoted month_obliged month_per_cent required_per_cent passes deemed day_closed"));
        Assert.Empty(Journals.Audit(Venue.Files["data-2"]).Findings);
    }

    [Fact]
    public async Task The_monthly_report_shows_who_failed_who_was_never_obliged_and_who_is_deemed_but_has_no_status()
    {
        Venue.Config = "exchange.primary-feed-timeout = off";
        await Venue.StartAsync();
        await DoAsync("change-session A-FIX cancel_on_disconnect=off");
        var a = await Venue.LogOnAsync("A-FIX");
        await Venue.QuoteAsync("10.00", "10.02");
        await a.AskAsync(Buy("11=1|38=10|44=9.99|59=6|432=20260331"), "150=0");
        await a.AskAsync(Sell("11=2|38=10|44=10.03|59=6|432=20260331"), "150=0");
        await DoAsync("change-member B 'lp=ALPHp; BETAl'");
        await Venue.RestartAsync(backAt: At("04-01 09:30"));
        await Venue.SettleAsync();

        using var run = await ReportRun.OfAsync("--data", Venue.Files["data-0"], "--date", "2026-03-31");

        // 22 days of 30,600 seconds, less the first hour.
        Assert.Equal(
            ["A ALPHp false 0 . 22 22 true", "B ALPHp true 669600 false 0 22 false", "B BETAl true 0 . 0 . false"],
            run.Show("providers", "member umtf provider month_obliged passes two_way_days trading_days deemed"));
        Assert.EndsWith("""
            "providers_failing":1,"deemed_without_status":1}
            """, run.Summary.GetProperty("counts").GetRawText());
    }

    [Fact]
    public async Task A_silent_feed_ends_the_obligation_at_its_timeout_however_late_that_is_noticed()
    {
        Venue.Edit("members.csv", "consideration_limit", "lp").Edit("members.csv", "A32,off,client,", "A32,off,client,BETAl ALPHp");
        await Venue.StartAsync();
        await Venue.QuoteAsync("10.00", "10.02");

        await Venue.CrashAsync(backAt: At("03-02 12:00"));

        Assert.Equal(["A ALPHp true 0 5 0 5 false", "A BETAl true 0 0 0 0 null"], (await ListAsync("providers", Times)).Order());
    }

    [Fact]
    public async Task Asking_and_idle_days_write_nothing_and_a_later_day_starts_from_the_quote_then_in_force()
    {
        Venue.Config = "exchange.primary-feed-timeout = off";
        await QuoteBothSidesAsync();
        await Venue.GoToAsync("03-02 11:00");
        long[] rows = await RowsAsync();
        Assert.Equal(["A ALPHp false 3600 3600 0 0 null"], await ListAsync("providers", Times));
        Assert.Equal(rows, await RowsAsync());

        await Venue.GoToAsync("03-03 05:00");
        rows = await RowsAsync();
        await Venue.QuoteAsync("10.02", "10.04");
        await Venue.GoToAsync("03-04 09:30");
        await Venue.FeedAsync(new PrimaryUpdate(Alpha, default(Quote)));
        await Venue.GoToAsync("03-04 10:00");
        Assert.Equal(rows, await RowsAsync());
        Assert.Equal([Watcher], Venue.Node.Host.Database.Actors().Where(actor => actor.Kind == ActorKind.Liquidity));

        await DoAsync("grant-provider B ALPHp");
        Assert.Contains("B ALPHp true 0 1800 0 0 null", await ListAsync("providers", Times));
    }

    [Fact]
    public async Task The_day_so_far_is_journaled_at_intervals_and_measuring_goes_on_from_there()
    {
        Venue.Config = "exchange.primary-feed-timeout = off, exchange.presence-interval = 200ms";
        await QuoteBothSidesAsync();
        for (int minute = 1; minute <= 9; minute++)
        {
            await Venue.GoToAsync($"03-02 10:0{minute}");
            await Venue.QuoteAsync(minute % 2 == 0 ? "10.00" : "10.20", "10.22");
            await PassIntervalAsync();
        }

        await Venue.GoToAsync("03-02 10:10");
        await PassIntervalAsync();
        await Wait.UntilAsync(() => Venue.Journal<DayPresence>(Watcher).LastOrDefault()?.Obliged == 600_000_000);
        Assert.NotEmpty(Venue.Journal<PresenceCheckpoint>(Watcher));
        await Venue.Node.Host.CrashAsync(Watcher);
        await Venue.QuoteAsync("10.00", "10.02");
        await Venue.GoToAsync("03-02 10:11");

        Assert.Equal(["360 660"], await ListAsync("providers", "day_quoted day_obliged"));

        async Task PassIntervalAsync()
        {
            await Venue.SettleAsync();
            Venue.Elapsed.MoveTo(Venue.Elapsed.Now + TimeSpan.FromMilliseconds(200));
            await Venue.SettleAsync();
        }
    }

    [Fact]
    public async Task Hundreds_of_rows_give_the_same_figures_read_in_parts_or_all_at_once()
    {
        Venue.Config = "exchange.primary-feed-timeout = off";
        var a = await QuoteBothSidesAsync();
        for (int second = 0; second < 300; second++)
        {
            // The offer is large enough in one second of two, and the bid near enough in two of three.
            var update = new PrimaryUpdate(Alpha, new Quote(Px(second % 3 == 0 ? "10.20" : "10.00"), Px($"10.{21 + second % 2}")));
            await Venue.Node.Host.AskAsync<PricesTaken>(ActorId.PrimarySupervisor, new FeedPrices("test", [update]));
            await a.AskAsync(Replace($"54=2|11={second + 3}|41={second + 2}|38={(second % 2 == 0 ? 400 : 600)}|44=10.03"), "150=5");
            Venue.Clock.MoveTo(Venue.Clock.Now + TimeSpan.FromSeconds(1));
            if (second % 70 == 0)
                await Venue.Node.Host.AskAsync<PresenceNow>(Watcher, new GetPresence());
        }

        Assert.Equal(["100 300"], await ListAsync("providers", "day_quoted day_obliged"));

        // The order path did nothing for it: its one message was the instrument supervisor's, to watch the day.
        Assert.Equal(1, Venue.Node.Host.LocalActors.All.Single(actor => actor.Key == Watcher).Value.Messages);
        Assert.Empty(Venue.Journal<MessageBatch>(Watcher));
        await Venue.CrashAsync();
        Assert.Equal(["100 300"], await ListAsync("providers", "day_quoted day_obliged"));
    }

    [Fact]
    public async Task Seven_thousand_idle_instruments_have_no_actors_and_so_no_rows_or_timers()
    {
        Venue.Config = "exchange.primary-feed-timeout = off";
        var host = (await Venue.StartAsync()).Node.Host;
        var alpha = await Venue.InstrumentAsync("ALPHp");
        Instrument[] idle = [.. Enumerable.Range(100, 7000).Select(id => alpha with { Id = new((ushort)id), Umtf = $"I{id}p", Isin = $"FR{id:D10}" })];
        await host.AskAsync<Done>(ActorId.InstrumentSupervisor, new FileInstruments(idle, [], default));
        await Venue.FeedAsync([.. idle.Select(each => new PrimaryUpdate(each.Id, new Quote(Px("10.00"), Px("10.02"))))]);

        await DoAsync("set-scheme --size 10000");
        await Venue.GoToAsync("03-03 10:00");

        Assert.Empty(await ListAsync("providers", Times));
        Assert.DoesNotContain(host.LocalActors.All.Select(actor => actor.Key).Concat(host.Database.Actors()), actor => actor.IsOfInstrument);
        Assert.Equal(7000, Venue.Journal<ConditionsChanged>(ActorId.InstrumentSupervisor)[^1].Instruments.Length);
    }

    [Fact]
    public async Task The_scheme_outlives_a_restart_and_bad_requests_name_their_cause()
    {
        await Venue.StartAsync();
        await DoAsync("set-scheme --size 10000 --time 80");
        await DoAsync("exceptional on --member B");
        Assert.Contains("There is no instrument alphp", await DoAsync("change-member A lp=alphp"));

        await FailsAsync(1, "set-scheme --time 101", "at most 100 per cent");
        await FailsAsync(2, "set-scheme", "Give a size, a spread or a time");
        await FailsAsync(2, "exceptional on", "Give either a member or the venue");
        await FailsAsync(2, "exceptional maybe --venue", "on or off");
        await FailsAsync(1, "exceptional on --member Z", "There is no member Z");
        await FailsAsync(1, "grant-provider Z ALPHp", "There is no member Z");
        await FailsAsync(1, "grant-provider A NONE", "There is no instrument NONE");
        await DoAsync("grant-provider B BETAl");
        Assert.Contains("providers of BETAl have lost their status", await DoAsync("change-instrument BETAl 'umtf=BE Al'"));
        await FailsAsync(2, "grant-provider B 'BE Al'", "has a space, comma or semicolon");
        await Venue.RestartAsync();

        Assert.Equal(["""10000 1 80 ["alphp"] [{"scope":"member","member":"B","resumes":null}]"""], await ListAsync("scheme", "size spread time unknown_symbols exceptional"));
    }

    private async Task<RawFix> QuoteBothSidesAsync()
    {
        var (a, _) = await OpenAsync();
        await Venue.QuoteAsync("10.00", "10.02");
        await a.AskAsync(Buy("11=1|38=600|44=9.99"), "150=0");
        await a.AskAsync(Sell("11=2|38=600|44=10.03"), "150=0");
        return a;
    }

    private async Task<long[]> RowsAsync()
    {
        var actors = await Venue.Node.Host.SettleAsync();
        return [actors[Watcher].Rows, actors[ActorId.Continuous(Alpha)].Rows];
    }
}
