using System.Net;
using Exchange.Actors.Journal;
using Exchange.Node.BackOffice.Audit;
using Exchange.Tests.Server.Telemetry;

namespace Exchange.Tests.Actors.Journal.Databases;

/// <summary>A test of one node on PostgreSQL servers of its own.</summary>
public abstract class PostgresTest : WatchedTest, IAsyncLifetime
{
    private readonly Stack<IAsyncDisposable> _servers = new();

    internal PostgresDatabase Database => (PostgresDatabase)Venue.Node.Host.Database;

    async Task IAsyncLifetime.DisposeAsync()
    {
        await DisposeAsync();
        while (_servers.TryPop(out var server))
            await server.DisposeAsync();
    }

    /// <summary>Stops it after the node.</summary>
    internal T Own<T>(T server)
        where T : IAsyncDisposable
    {
        _servers.Push(server);
        return server;
    }

    internal async Task<HttpStatusCode> ReadinessAsync()
    {
        using var http = Loopback.Http(Venue.Node.Http);
        using var response = await http.GetAsync(new Uri("health/ready", UriKind.Relative));
        return response.StatusCode;
    }

    internal Task UntilReadyAsync() => Wait.UntilAsync(async () => await ReadinessAsync() == HttpStatusCode.OK);

    internal Task AlertSaysAsync(string words) => Wait.UntilAsync(
        async () => (await ListAsync("alerts", "severity text")).Any(alert => alert.StartsWith("critical", StringComparison.Ordinal) && alert.Contains(words, StringComparison.Ordinal)));

    internal async Task AuditAsync()
    {
        await Venue.SettleAsync();
        using var journal = Database.Connect();
        Assert.Empty(JournalAudit.Run(journal, atRest: true).Findings);
    }
}
