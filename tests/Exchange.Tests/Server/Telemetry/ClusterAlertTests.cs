using System.Text.Json;
using Akka.Actor;
using Exchange.Node.Server.Telemetry;
using Exchange.Tests.Actors.Hosting.Clustering;
using static Exchange.Tests.Server.Telemetry.WatchedTest;
using static Exchange.Tests.Support.FixText;

namespace Exchange.Tests.Server.Telemetry;

[Collection(nameof(Alone))]
public sealed class ClusterAlertTests
{
    [SkippableFact]
    public async Task Any_node_lists_all_sessions_and_alerts_and_a_lost_node_is_one_until_it_is_back()
    {
        const string Settings = Quick + "exchange.alerts.max-ratio-by-number = 3";
        await using var cluster = await TestCluster.CreateAsync();
        File.AppendAllLines(cluster.Files["sessions.csv"], ["A-FIX2,A,fix,test-a,off,"]);
        await Task.WhenAll(cluster.StartAsync(0, "gateway,books", Settings), cluster.StartAsync(1, "gateway,books", Settings));
        await cluster.StartAsync(2, "books", Settings);
        Func<Task<string[]>> List(int node, string verb, params string[] keys) => async () =>
            [.. (await cluster.AdminAsync(node, verb, "--json")).Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonElement.Parse(line))
                .Where(row => verb == "alerts" || row.GetProperty("session").GetString().StartsWith("A-FIX", StringComparison.Ordinal))
                .Select(row => string.Join(' ', keys.Select(key => row.GetProperty(key).GetRawText().Trim('"'))))];

        // Neither session is in breach by itself.
        RawFix[] sessions = [await cluster.LogOnAsync("A-FIX", () => 0), await cluster.LogOnAsync("A-FIX2", () => 1)];
        for (int order = 0; order < 5; order++)
            await sessions[order % 2].AskAsync(Buy($"11={order}|38=1|44=10"), "150=0");
        await Wait.BecomesAsync(List(2, "sessions", "node", "connected", "open_orders"), $"{cluster.AddressOf(0)} true 3", $"{cluster.AddressOf(1)} true 2");
        await Wait.BecomesAsync(List(2, "alerts", "kind", "subject", "count"), "order-to-trade A ALPHp 1");

        // The trade executes two of six orders, which brings the ratio down to 2.
        await sessions[1].AskAsync(Sell("11=wash|38=1|44=10"), "150=0", "150=2");
        await Wait.BecomesAsync(List(0, "alerts", "kind", "active"), "self-trade true", "order-to-trade false");

        // Without its transport the node can neither answer nor take its leave.
        await ((Akka.Remote.IRemoteActorRefProvider)((ExtendedActorSystem)cluster[2].Host.System).Provider).Transport.Shutdown();
        async Task<string[]> GravestAsync() =>
            [.. (await List(1, "alerts", "severity", "kind", "subject", "count", "active")()).Where(row => row[0] == 'c' && row.Contains("node"))];
        await Wait.BecomesAsync(GravestAsync, $"critical unreachable-node {cluster.AddressOf(2)} 1 true");
        await Wait.UntilAsync(() => cluster[0].Host.Nodes.Members.Count() == 2);
        await Wait.BecomesAsync(GravestAsync, $"critical unreachable-node {cluster.AddressOf(2)} 1 true");
        await cluster.StopAsync(2);
        await cluster.StartAsync(2, "books", Settings);
        await Wait.BecomesAsync(GravestAsync, $"critical unreachable-node {cluster.AddressOf(2)} 1 false");

        cluster[1].Host.System.ActorSelection($"/user/{MonitorQueries.ActorName}").Tell(PoisonPill.Instance);
        await Wait.BecomesAsync(List(0, "sessions", "connected", "open_orders"), "true 2", "null null");
    }
}
