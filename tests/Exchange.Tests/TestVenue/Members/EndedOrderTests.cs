using Exchange.Actors.Sessions;
using Exchange.Tests.Actors.Sessions.Atp;
using static Exchange.Tests.Support.FixText;

namespace Exchange.Tests.TestVenue.Members;

/// <summary>An order that ended so long ago that it has been packed is known as well as any other.</summary>
public sealed class EndedOrderTests : AtpTest
{
    private const int Later = 3 * OrderTable.OrdersInAPack;

    [Theory]
    [InlineData("8MiB")]
    [InlineData("1B")]
    public async Task Over_fix_it_keeps_its_id_and_state_through_a_bust_and_a_crash_until_the_night(string snapshotAfter)
    {
        Venue.Config = $"exchange.snapshot-after = {snapshotAfter}";
        await Venue.StartAsync();
        var (a, b) = (await Venue.LogOnAsync("A-FIX"), await Venue.LogOnAsync("B-FIX"));
        await b.AskAsync(Sell("11=s|38=40|44=10"), "150=0");
        await a.AskAsync(Buy("11=first|38=100|44=10"), "150=0", "150=1");
        var (order, trade) = (a.Received[^1][37], VenueSteps.TradeOf(a.Received[^1]));
        await a.AskAsync(Cancel("11=end|41=first"), "150=4");

        await EndManyAsync("one");
        await a.AskAsync("35=H|11=first|55=ALPHp|54=1", $"37={order}|39=4|38=100|14=40|6=10");
        await Venue.DoAsync(new ReviewTrade(trade, ReviewStep.Break));
        while ((await a.ReceiveAsync())[20] != "1")
            continue;
        await EndManyAsync("two");
        await Venue.SettleAsync();
        await Venue.CrashAsync();
        await a.LogOnAgainAsync();

        await a.AskAsync("35=H|11=end|55=ALPHp|54=1", $"37={order}|39=4|38=100|14=0");
        await a.AskAsync(Cancel("11=again|41=first"), $"35=9|37={order}|39=4|102=0");
        await a.AskAsync(Buy("11=one7|38=1|44=9"), "150=8|103=6");
        await Venue.GoToAsync("03-03 10:00");
        await (await Venue.LogOnAsync("A-FIX")).AskAsync(Buy("11=one7|38=1|44=9"), "150=0");

        async Task EndManyAsync(string prefix)
        {
            for (int sent = 0; sent < Later; sent += 64)
            {
                a.Send(Enumerable.Range(sent, 64).Select(number => Buy($"11={prefix}{number}|38=1|44=9|59=3")));
                while (await a.ReceiveAsync() is var report && (report[11], report[150]) != ($"{prefix}{sent + 63}", "4"))
                    continue;
            }
        }
    }

    [Theory]
    [InlineData("8MiB")]
    [InlineData("1B")]
    public async Task Over_atp_it_keeps_its_ref_through_a_crash(string snapshotAfter)
    {
        Venue.Config = $"exchange.snapshot-after = {snapshotAfter}";
        var (a, b) = await OpenAsync();
        await b.AskAsync("add side=2", "added ref=1");
        await a.AskAsync("add qty=0", "added ref=1");
        await a.AskAsync("add", "added ref=2", "trade ref=2");
        long trade = a.Received[^1].Number("trade");
        for (int sent = 0; sent < Later; sent += 64)
        {
            a.Send(Enumerable.Repeat("add tif=3 price=9", 64));
            await a.ExpectAsync([.. Enumerable.Range(3 + sent, 64).Select(number => $"added ref={number}")]);
        }
        await Venue.CrashAsync();
        await a.LogInAsync();

        await Venue.DoAsync(new ReviewTrade(new TradeId((uint)trade), ReviewStep.Break));
        await a.ExpectAsync($"bust ref=2 qty=100 trade={trade}");
        await a.AskAsync("cancel ref=3", $"cancelled ref=3 request={Later + 3}");
        Assert.Equal(OrderId.Of(new SessionId(Venue.ActorOf("A-ATP").Number), 3), Assert.Single(Venue.Journal<Refused>(Venue.ActorOf("A-ATP"))).Id);
    }
}
