using Exchange.Actors.Durability;
using Exchange.Actors.Journal;
using Exchange.Actors.Supervisors;
using Exchange.Actors.Time;
using static Exchange.Tests.Support.FixText;

namespace Exchange.Tests.BackOffice.Audit;

/// <summary>The journal of two trading days in which nearly everything happens, left as a node that has stopped leaves it.</summary>
public sealed class BusyDays : IAsyncLifetime, IDisposable
{
    private const string Cross = "35=AE|55=ALPHp|828=1|829=0|31=10|75=20260302|60=20260302-09:00:00.000000";
    private static readonly InstrumentId Alpha = new(1);

    private readonly TestNode _venue = new() { Config = "exchange.primary-feed-timeout = off" };
    private RawFix _a, _b;

    internal TempFolder Data { get; } = new();

    public async Task InitializeAsync()
    {
        await using var venue = await _venue.StartAsync();
        await LogOnAsync();
        await TradeContinuouslyAsync();
        await InterveneAsync();
        await venue.CrashAsync();
        await LogOnAsync();
        await AuctionAsync();
        await MoveToAsync(3, 10, 0);
        await venue.RestartAsync();
        await LogOnAsync();
        await SendAsync(_a, Sell("11=s1|38=30|44=9"));

        venue.Node.Host.Database.CopyTo(Data.Path);
        Database.OpenSqlite(Data.Path).Dispose();
    }

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose() => Data.Dispose();

    private async Task TradeContinuouslyAsync()
    {
        await SendAsync(_b, Sell("11=b1|38=100|44=10"), Sell("11=ice|38=2000|111=100|44=10.01"), Buy("11=gtd|55=ALPHp|38=70|44=9.5|59=6|432=20260305"));
        await SendAsync(
            _a,
            Buy("11=a1|38=40|44=10"), Buy("11=a2|38=400|44=10.01"), Buy("11=rest|38=50|44=9.9"), Replace("11=rest2|41=rest|38=80|44=10.01"),
            Buy("11=a3|38=50|44=9.8"), Replace("11=a4|41=a3|38=20|44=9.8"), Cancel("11=a5|41=a4"), Cancel("11=late|41=a4"), Cancel("11=none|41=none"),
            Buy("11=ioc|38=5|44=9.9|59=3"), Buy("11=fok|38=9000|44=10.01|59=4"), Buy("11=tick|38=5|44=9.9001"),
            Buy("11=a1|38=1|44=9"), Buy("11=what|55=NONE|38=1|44=9"),
            Buy("11=own|38=10|44=9.9"), Sell("11=own2|38=4|44=9.9"), Replace("11=own3|41=own|38=3|44=9.9"), "35=H|11=a1|54=1",
            Buy("11=g|55=GAMMd|38=1|44=99"), Buy("11=h|38=1|44=9"), "35=q|11=q1|530=7", "35=q|11=q2|530=3",
            $"{Cross}|571=x1|32=30000", $"{Cross}|571=x2|32=5", $"{Cross}|571=x2|32=5");
    }

    private async Task InterveneAsync()
    {
        var c = await _venue.LogOnAsync("C-FIX");
        await SendAsync(c, Sell("11=c1|38=10|44=10|27010=1"), Buy("11=c2|38=10|44=10|27010=2"), Buy("11=c3|38=10|44=10.02|27010=2"));
        await ActAsync(new SetBar("C", IsSession: false, Bar.Killed));
        foreach (var kind in new[] { ActorKind.Continuous, ActorKind.Capture })
            await ActAsync(new ReviewTrade(_venue.Journal<Traded>(new ActorId(kind, 1))[0].Id, ReviewStep.Break));
        await SendAsync(_b, Buy("11=halted|55=GAMMd|38=1|44=99"));
        await ActAsync(new SetStatus(Scope.Instrument, "GAMMd", TradingStatus.Halted));
    }

    private async Task AuctionAsync()
    {
        await SendAsync(_a, Buy("11=bid|38=1|44=9.95"));
        await PrimaryAsync(new PrimaryUpdate(Alpha, new Quote(Price.Parse("9.95"), Price.Parse("10.05"))));
        await SendAsync(_b, Sell("11=aod|38=100|44=9.98|27010=3"), Sell("11=mac|38=300|40=5"));
        await SendAsync(_a, Buy("11=aod|38=150|44=10|27010=3|59=8"), Buy("11=mac|38=100|40=5"), Replace("11=mac2|41=mac|38=400|40=5"), Buy("11=mac3|38=9|40=5"));
        await _venue.PassAsync(1);
        await MoveToAsync(2, 17, 34);
        await SendAsync(_a, Cancel("11=locked|41=mac2"), Replace("11=mac4|41=mac2|38=300|40=5|47=A|453=3|448=0|452=3|448=5|452=12|2376=22|448=6|452=122|2376=24"));
        await PrimaryAsync(new PrimaryUpdate(Alpha, Close: Price.Parse("10.123")));
    }

    private async Task LogOnAsync() => (_a, _b) = (await _venue.LogOnAsync("A-FIX", "141=Y"), await _venue.LogOnAsync("B-FIX", "141=Y"));

    private async Task SendAsync(RawFix member, params string[] messages)
    {
        await member.SendAndReadOnAsync(messages);
        await _venue.SettleAsync();
    }

    private async Task ActAsync(object action) =>
        Assert.Null((await _venue.Node.Host.Client.ActAsync(new Act($"{action}", "test", "a test", "an action", action), Timeout.InfiniteTimeSpan)).Effects.Refusal);

    private async Task PrimaryAsync(PrimaryUpdate update)
    {
        await _venue.Node.Host.AskAsync<PricesTaken>(ActorId.PrimarySupervisor, new FeedPrices("test", [update]));
        await _venue.SettleAsync();
    }

    private Task MoveToAsync(int day, int hour, int minute)
    {
        _venue.Clock.MoveTo(VenueTime.At(new DateTime(2026, 3, day, hour, minute, 0)));
        return _venue.SettleAsync();
    }
}
