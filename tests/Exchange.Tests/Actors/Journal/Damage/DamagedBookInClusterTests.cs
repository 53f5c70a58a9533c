using System.Net;
using Exchange.Actors.Durability;
using Exchange.Actors.Hosting;
using Exchange.Actors.Journal;
using Exchange.Tests.Actors.Hosting.Clustering;
using static Exchange.Tests.Support.FixText;

namespace Exchange.Tests.Actors.Journal.Damage;

[Collection(nameof(Alone))]
public sealed class DamagedBookInClusterTests
{
    [SkippableFact]
    public async Task A_damaged_book_that_moves_halts_its_instrument_and_stops_no_node()
    {
        await using var cluster = await TestCluster.CreateAsync();
        await cluster.StartAllAsync("gateway", "books", "books");
        var a = await cluster.LogOnAsync("A-FIX", () => 0);
        await a.AskAsync(Buy("11=rests|38=100|44=10"), "150=0");
        await cluster[0].Host.SettleAsync();
        var book = ActorId.Continuous(VenueSteps.Alpha);
        long row = cluster[0].Host.Database.FlipBitInLastRow(book);
        int home = cluster.HomesOf(book).Single(), next = 3 - home;

        await cluster.StopAsync(home);

        await Wait.UntilAsync(async () => (await cluster.AdminAsync(0, "alerts", "--json")).Output.Contains($"Row {row} of continuous-1", StringComparison.Ordinal));
        await Wait.UntilAsync(() => cluster[0].Host.Damaged.Has(book));
        await a.AskAsync(Buy("11=refused|38=10|44=10"), "150=8|58=halted*");
        await a.AskAsync(Cancel("11=x|41=rests"), "35=9|58=halted*");
        await a.AskAsync(Buy("11=other|55=GAMMd|38=1|44=100"), "150=0");
        await cluster.StartAsync(home, "books");
        Assert.Equal(HttpStatusCode.OK, await cluster.ReadinessAsync(next));

        Assert.Equal(0, (await ExchangeCli.RunAsync("repair", "--db", cluster.Server.Connection)).Exit);
        await a.ExpectAsync("150=4|11=rests");
        Assert.Equal(0, (await cluster.AdminAsync(0, "resume", "ALPHp", "--reason", "Repaired")).Exit);
        await Wait.UntilAsync(() => !cluster[0].Host.Damaged.Has(book));
        await a.AskAsync(Buy("11=again|38=10|44=10"), "150=0");
    }
}
