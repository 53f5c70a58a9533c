using Exchange.Actors.Journal;
using static Exchange.Tests.Support.FixText;
using static Exchange.Tests.Support.VenueSteps;

namespace Exchange.Tests.BackOffice.Reports;

/// <summary>A venue that traded on Tuesday 31 March 2026, just before Easter, and is still running on the next day. Each step takes a second.</summary>
public sealed class TwoDays : IAsyncLifetime
{
    internal const string First = "2026-03-31", Second = "2026-04-01";
    internal const string HostileCcp = "=X/../Y", ClientLei = "213800KUD8LAJWSQ9D15", Person = "GB19800101ANN##LEE##";

    private RawFix _a, _b;

    internal TestNode Venue { get; } = new() { Config = "exchange { primary-feed-timeout = off, mic = TSTE, aod-mic = TSTA }" };

    internal string Data => Venue.Files["data-0"];

    internal Dictionary<string, FixMessage[]> Told { get; } = [];

    public async Task InitializeAsync()
    {
        Venue.Files.Write("members.csv", "member,name,lei,ccp,suppress_self_clearing\n"
            + $"A,A,TEST0000000000000A32,LCH,on\nB,B,TEST0000000000000B29,{HostileCcp},\nC,C,TEST0000000000000C26,,\n");
        Venue.Edit("instruments.csv", "Gamma Index ETF", "\"=1+1,@A1\"").Clock.MoveTo(At("03-31 10:00"));
        await Venue.StartAsync();
        await LogOnAsync();
        await TradeAsync();
        await AuctionAsync();
        await EndDayAsync(First);

        await Venue.RestartAsync(At("04-01 10:00"));
        await LogOnAsync();
        await SendAsync(_a, Sell("11=s1|38=30|44=9.6"));
        await SendAsync(_b, Sell("11=nok|55=DELTo|38=10|44=134"));
        await Venue.ChangeMemberAsync("A", member => member with { Ccp = "XCLEAR" });
        await Venue.ChangeInstrumentAsync("GAMMd", instrument => instrument with { Description = "Renamed", HasMac = false });
        await SendAsync(_a, Buy("11=nok|55=DELTo|38=10|44=134"));
        string codes = Venue.Files.Write("codes.csv",
            $"Short Code;Type;Long Code;Valid From;Valid To\r\n77;lei;{ClientLei};31.03.2026;\r\n99;person;{Person};2026-04-01;2026-04-01\r\n");
        Assert.Equal(0, (await AdminAsync("upload-short-codes", "B", codes, "--reason", "Daily file")).Exit);
        await EndDayAsync(Second);
    }

    public Task DisposeAsync() => Venue.DisposeAsync().AsTask();

    internal Task<ReportRun> ReportAsync(string date, params string[] more) => ReportRun.OfAsync(["--data", Data, "--date", date, .. more]);

    internal Task<(int Exit, string Output, string Error)> AdminAsync(params string[] args) => ExchangeCli.AdminAsync(Venue.Node.Http, Venue.Node.OperatorToken, args);

    internal string IdOf(string clientId) => Told[First].First(told => told[11] == clientId)[37];

    /// <summary>A folder with the journal as it is now.</summary>
    internal TempFolder Copy()
    {
        var folder = new TempFolder();
        Venue.Node.Host.Database.CopyTo(folder.Path);
        return folder;
    }

    private async Task TradeAsync()
    {
        await SendAsync(
            _b, Sell("11=ice|38=2000|111=100|44=10.01|47=A|8015=4|1724=5|453=3|448=77|452=3|448=88|452=12|448=1|452=122"),
            Buy("11=gtd|38=70|44=9.5|59=6|432=20260402"), Replace("11=gtd2|41=gtd|38=90|44=9.6|47=R|453=1|448=99|452=122"),
            Sell("11=gbx|55=BETAl|38=10001|44=200"), Sell("11=nok|55=DELTo|38=100|44=134"));
        await SendAsync(
            _a, Buy("11=a1|38=400|44=10.01"), Sell("11=s0|38=20|44=9.6|1=C:=A1"),
            Buy("11==1+1|38=50|44=9.8"), Replace("11=less|41==1+1|38=20|44=9.8"), Replace("11=side|41=less|54=2|38=20|44=9.8"),
            Cancel("11=out|41=less"), Cancel("11=late|41=less"), Cancel("11=none|41=nothing"),
            Buy("11=ioc|38=5|44=9.9|59=3"), Buy("11=tick|38=5|44=9.9001"), Buy("11=what|55=@SUM(A1)|38=3|44=9|59=1"), Buy("11=a1|38=7|44=9"),
            Buy("11=at|55=BETAl|38=5000|44=200"), Buy("11=over|55=BETAl|38=5001|44=200"), Buy("11=nok|55=DELTo|38=100|44=134"),
            "35=AE|55=ALPHp|571=lis|828=1|829=0|31=10|32=30000|75=20260331|60=20260331-08:00:15.000000",
            "35=AE|55=BETAl|571=vwap|828=6|829=3|31=211.75123|32=7|75=00010101|60=00010101-00:00:00.000000");
        await Venue.DoAsync(new ReviewTrade(Venue.Journal<Traded>(ActorId.Continuous(Alpha))[1].Id, ReviewStep.Break));
    }

    private async Task AuctionAsync()
    {
        await Venue.QuoteAsync("9.95", "10.05");
        await SendAsync(_a, Sell("11=aod1|38=100|44=10|27010=3"), Buy("11=aod2|38=100|44=10|27010=3|59=8"), Buy("11=mac|38=100|40=5"));
        await SendAsync(_b, Sell("11=mac300|38=300|40=5"));
        await Venue.GoToAsync("03-31 17:35");
        await Venue.FeedAsync(new PrimaryUpdate(Alpha, Close: Px("10.123")));
    }

    private async Task LogOnAsync() => (_a, _b) = (await Venue.LogOnAsync("A-FIX", "141=Y"), await Venue.LogOnAsync("B-FIX", "141=Y"));

    private async Task EndDayAsync(string day)
    {
        await DrainAsync(_a);
        await DrainAsync(_b);
        Told[day] = [.. _a.Received, .. _b.Received];
    }

    private async Task SendAsync(RawFix member, params string[] messages)
    {
        foreach (string message in messages)
        {
            Venue.Clock.MoveTo(Venue.Clock.Now + TimeSpan.FromSeconds(1));
            await DrainAsync(member, message);
        }
    }

    private async Task DrainAsync(RawFix member, params string[] messages)
    {
        await member.SendAndReadOnAsync(messages);
        await Venue.SettleAsync();
    }
}

[CollectionDefinition(nameof(TwoDays))]
public sealed class SharedTwoDays : ICollectionFixture<TwoDays>;
