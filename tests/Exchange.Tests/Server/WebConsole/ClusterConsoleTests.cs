using Exchange.Tests.Actors.Hosting.Clustering;
using static Exchange.Tests.Support.FixText;

namespace Exchange.Tests.Server.WebConsole;

[Collection(nameof(Alone))]
public sealed class ClusterConsoleTests(Chromium browser) : IClassFixture<Chromium>
{
    private const string Rungs = ".rung:has(.price)";

    [SkippableFact]
    public async Task A_books_node_shows_the_market_and_kills_a_member_and_drains_a_gateway_elsewhere()
    {
        await using var cluster = await TestCluster.CreateAsync();

        // Starting a browser could starve a node for long enough to be taken for lost.
        await using var tab = await browser.OpenAsync("about:blank");
        await cluster.StartAllAsync("gateway", "gateway", "books");
        await (await cluster.LogOnAsync("A-FIX", () => 0)).AskAsync(Buy("11=1|38=100|44=10"), "150=0");
        await (await cluster.LogOnAsync("B-FIX", () => 1)).AskAsync(Buy("11=1|38=30|44=10"), "150=0");
        await tab.Page.GoToAsync($"{cluster[2].Http}#token={TestCluster.Token}");
        await tab.HoldsAsync("main", "ALPHp");

        await tab.GoAsync("instrument/ALPHp");
        await tab.ShowsAsync(Rungs, "2 130 10.00");
        await tab.GoAsync("members");
        await tab.HoldsAsync("[data-key=B-FIX]", $"connected {cluster.AddressOf(1)}");
        await tab.ActAsync("[data-key=B] [data-verb=kill]", "Done: 1 connection cut, 1 order cancelled.");
        await tab.GoAsync("cluster");
        await tab.HoldsAsync("main", $"ALPHp {cluster.AddressOf(2)} continuous");

        var drained = tab.ActAsync($"[data-key='{cluster.AddressOf(1)}'] [data-verb=drain]", "Done");
        await await Task.WhenAny(cluster[1].Host.Lifetime.DrainAsked, drained);
        await cluster.StopAsync(1);
        await drained;
        await tab.LacksAsync("main", cluster.AddressOf(1));
        await tab.GoAsync("instrument/ALPHp");
        await tab.ShowsAsync(Rungs, "1 100 10.00");
        await tab.ShowsAsync(".connection", "Live");
    }
}
