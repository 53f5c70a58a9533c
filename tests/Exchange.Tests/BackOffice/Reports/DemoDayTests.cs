using System.Data.Common;
using System.Globalization;
using Exchange.Actors.Durability;
using Exchange.Actors.Hosting;
using Exchange.Actors.Journal;
using Exchange.Actors.Sessions;
using Exchange.Actors.Supervisors;
using Exchange.Node.TestVenue.Demo;

namespace Exchange.Tests.BackOffice.Reports;

/// <summary>What <c>exchange demo</c> runs, from the open to the last closing trade, with a drop copy for each member.</summary>
public sealed class DemoDayTests
{
    [Fact]
    public async Task A_demo_days_clearing_files_and_publication_reconcile_with_the_drop_copies()
    {
        using var timeout = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        var options = new DemoOptions(0, 0, null, MarketCalendar.StandardHours.Open, new Pace(10 * Pace.Fastest, Pace.Fastest));
        await using var market = await DemoMarket.StartAsync(options, timeout.Token);
        var host = market.Node.Host;
        var copies = await OpenCopiesAsync(market);

        await market.OpenAsync(timeout.Token);
        await ActAsync(host, new ReviewTrade(await FirstFillAsync(copies["BROKER1"]), ReviewStep.Break));
        await DemoScreen.RunAsync(market, TextWriter.Null, timeout.Token);
        await host.SettleAsync(timeout.Token);
        await Task.WhenAll(copies.Values.Select(ReadToTheEndAsync));
        using var run = await ReportRun.OfAsync("--data", FolderOf(host));

        (string Member, FixMessage Copy)[] told =
            [.. from each in copies from copy in each.Value.Received where copy[880] is not null select (each.Key, copy)];
        string broken = Assert.Single(told.Where(each => each.Copy[20] == "1").Select(each => each.Copy[880]).Distinct());
        var currencies = market.Day.Stocks.ToDictionary(stock => stock.Symbol, stock => stock.Instrument.Currency);
        string Terms(FixMessage copy) => FormattableString.Invariant(
            $"{copy[880]} {copy[32]} {decimal.Parse(copy[31], CultureInfo.InvariantCulture) / (currencies[copy[55]] == "GBX" ? 100 : 1):0.#######}");

        // A cross is acknowledged once, and cleared on both sides.
        var due =
            from each in told
            where each.Copy[880] != broken && each.Copy[375] != "SELF"
            from side in each.Copy[35] == "AR" ? ["BUYI", "SELL"] : new[] { each.Copy[54] == "1" ? "BUYI" : "SELL" }
            select $"{each.Copy[375] ?? CcpOf(each.Member)} {each.Member} {each.Copy[55]} {side} {Terms(each.Copy)}";
        string[] ccps = [Member.DefaultCcp, "LCH"];
        Assert.Equal(due.Order(), ccps.SelectMany(ccp => run.Show($"clearing-{ccp}", "member umtf side trade_id quantity price").Select(row => $"{ccp} {row}")).Order());
        Assert.Equal(
            told.Select(each => $"{Terms(each.Copy)} {each.Copy[20] == "1"}").Distinct().Order(),
            run.Rows("trades").Select(row => $"{row["trade_id"]} {row["quantity"]} {row["price"]} {row["flags"].Contains("CANC")}").Order());
        Assert.Equal(["at-close", "continuous", "off-book", "periodic-auction"], run.Show("trades", "mechanism").Distinct().Order());
        Assert.All(ccps, ccp => Assert.NotEmpty(run.Rows($"clearing-{ccp}")));
    }

    private static string CcpOf(string member) => member.StartsWith("MAKER", StringComparison.Ordinal) || member == "BROKER2" ? "LCH" : Member.DefaultCcp;

    private static async Task<Dictionary<string, RawFix>> OpenCopiesAsync(DemoMarket market)
    {
        var (host, copies) = (market.Node.Host, new Dictionary<string, RawFix>());
        foreach (var member in (await host.AskAsync<MemberStates>(ActorId.SessionSupervisor, new GetMembers())).Members.Select(state => state.Member))
        {
            await ActAsync(host, new PutMember(member, member with { Ccp = CcpOf(member.Code) }));
            await ActAsync(host, new PutSession(null, new MemberSession($"{member.Code}-COPY", member.Code, SessionProtocol.DropCopy, DemoMarket.Password)));
            var copy = copies[member.Code] = new RawFix(() => market.Node.Fix, $"{member.Code}-COPY", DemoMarket.Password).Connect();
            await copy.AskAsync(copy.Logon(), "35=A");
        }
        return copies;
    }

    private static async Task<TradeId> FirstFillAsync(RawFix copy)
    {
        while ((await copy.ReceiveAsync())[35] != "8")
            continue;
        return VenueSteps.TradeOf(copy.Received[^1]);
    }

    private static async Task ReadToTheEndAsync(RawFix copy)
    {
        using (copy)
            await copy.SendAndReadOnAsync();
    }

    private static async Task ActAsync(VenueHost host, object action) =>
        Assert.Null((await host.Client.ActAsync(new Act($"{Guid.NewGuid()}", "tester", "a test", "a step", action), Wait.Limit)).Effects.Refusal);

    private static string FolderOf(VenueHost host)
    {
        using DbConnection connection = host.Database.Connect();
        return Path.GetDirectoryName(connection.DataSource);
    }
}
