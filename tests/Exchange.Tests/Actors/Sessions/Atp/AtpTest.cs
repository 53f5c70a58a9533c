using Exchange.Node.BackOffice.Audit;

namespace Exchange.Tests.Actors.Sessions.Atp;

/// <summary>Gives each test a venue of its own, not yet started, and audits its journal afterwards.</summary>
public abstract class AtpTest : IAsyncLifetime
{
    internal TestNode Venue { get; } = new TestNode().Append("sessions.csv", "C-ATP,C,atp,test-c,on,");

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        await using var venue = Venue;
        if (venue.Node is null)
            return;
        await venue.SettleAsync();
        using var connection = venue.Node.Host.Database.Connect();
        var report = JournalAudit.Run(connection);
        Assert.Empty(report.Findings);
        Assert.Equal(0, report.Counts.UncheckedReports);
    }

    internal async Task<(RawAtp A, RawAtp B)> OpenAsync()
    {
        await Venue.StartAsync();
        return (await Venue.Atp("A-ATP").LogInAsync(), await Venue.Atp("B-ATP").LogInAsync());
    }

    /// <summary>These clients are logged in, and have been sent nothing that they have not read.</summary>
    internal async Task ExpectQuietAsync(params RawAtp[] clients)
    {
        await Venue.SettleAsync();
        foreach (var client in clients)
            await client.AskAsync("heartbeat", $"heartbeat seq={client.Expected}");
    }
}
