using System.Text.Json;
using Exchange.Actors.Journal;
using Exchange.Actors.Supervisors;
using Exchange.Tests.Actors.Hosting.Clustering;
using static Exchange.Tests.Support.FixText;
using static Exchange.Tests.Support.VenueSteps;

namespace Exchange.Tests.Actors.Supervisors.Liquidity;

[Collection(nameof(Alone))]
public sealed class MovedPresenceTests
{
    private const string Settings = "exchange.primary-feed-timeout = off, exchange.presence-interval = ";

    private static readonly ActorId Watcher = ActorId.Liquidity(Alpha);

    [SkippableFact]
    public async Task Presence_is_exact_after_the_instrument_moves_to_another_node()
    {
        await using var cluster = await TestCluster.CreateAsync();
        await Task.WhenAll(cluster.StartAsync(0, "gateway", Settings + "1h"), cluster.StartAsync(1, "books", Settings + "100ms"));
        var (host, a) = (cluster[0].Host, await cluster.LogOnAsync("A-FIX", () => 0));
        Task QuoteAsync(string bid) =>
            host.AskAsync<PricesTaken>(ActorId.PrimarySupervisor, new FeedPrices("test", [new PrimaryUpdate(Alpha, new Quote(Px(bid), Px("10.22")))]));
        void Pass(double seconds) => cluster.Clock.MoveTo(cluster.Clock.Now + TimeSpan.FromSeconds(seconds));
        Assert.Equal(0, (await cluster.AdminAsync(0, "grant-provider", "A", "ALPHp", "--reason", "test")).Exit);
        await QuoteAsync("10.00");
        await a.AskAsync(Buy("11=1|38=600|44=9.99"), "150=0");
        await a.AskAsync(Sell("11=2|38=600|44=10.03"), "150=0");
        Pass(100.25);
        await Wait.UntilAsync(() => host.Database.Rows(Watcher, 1).SelectMany(row => RowFormat.Open(row.Row)).OfType<DayPresence>().Any());
        await a.AskAsync(Replace("54=2|11=3|41=2|38=400|44=10.03"), "150=5");
        Pass(20);
        await a.AskAsync(Replace("54=2|11=4|41=3|38=600|44=10.03"), "150=5");
        Assert.Equal([1], cluster.HomesOf(Watcher));

        // For a minute the instrument has no node, and its orders stand.
        await cluster.StopAsync(1);
        Pass(60);
        await cluster.StartAsync(2, "books", Settings + "1h");
        await Wait.UntilAsync(() => cluster.HomesOf(Watcher) is [2] && cluster.HomesOf(ActorId.Continuous(Alpha)) is [2]);
        await QuoteAsync("10.20");
        Pass(7);
        await QuoteAsync("10.00");
        Pass(0.5);

        var (_, output, error) = await cluster.AdminAsync(0, "providers", "--json");
        Assert.Equal("", error);
        var standing = JsonElement.Parse(output);
        Assert.Equal((160.75m, 187.75m), (standing.GetProperty("month_quoted").GetDecimal(), standing.GetProperty("month_obliged").GetDecimal()));
    }
}
