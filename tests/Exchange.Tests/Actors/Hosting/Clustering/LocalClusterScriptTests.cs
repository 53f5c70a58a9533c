namespace Exchange.Tests.Actors.Hosting.Clustering;

[Collection(nameof(Alone))]
public sealed class LocalClusterScriptTests
{
    [SkippableFact]
    public async Task The_script_starts_postgres_and_three_nodes_and_stops_them_again()
    {
        PostgresServer.Require();
        using var folder = new TempFolder();

        // Below the ports that other tests take, and far enough apart for two runs side by side.
        int basePort = 10_000 + NodeProcess.FreePort() % 40 * 50;
        var environment = new Dictionary<string, string>
        {
            ["CLUSTER_DIR"] = folder.Path,
            ["BASE_PORT"] = $"{basePort}",
            ["EXCHANGE"] = Path.Combine(AppContext.BaseDirectory, "exchange"),
        };
        async Task<string> RunAsync(params string[] arguments)
        {
            await using var script = new ChildProcess("bash", [Repo.PathOf("deploy", "local-cluster.sh"), .. arguments], environment);
            Assert.True(await script.ExitAsync() == 0, script.Error);
            return script.Output;
        }

        string[] listNodes = ["admin", "nodes", "--url", $"http://127.0.0.1:{basePort + 33}", "--token-file", folder["admin.token"]];
        try
        {
            Assert.Contains("admin nodes --url", await RunAsync("start", "--clock", "2026-03-02T10:00:00"));
            Assert.Equal(3, (await ExchangeCli.RunAsync(listNodes)).Output.Split('\n').Count(line => line.Contains(" up ")));
        }
        finally
        {
            await RunAsync("stop");
        }

        Assert.Equal(1, (await ExchangeCli.RunAsync(listNodes)).Exit);
        Assert.False(File.Exists(Path.Combine(folder["postgres"], "data", "postmaster.pid")));
    }
}
