using Exchange.Tests.Server.Admin;

namespace Exchange.Tests.Server.Telemetry;

/// <summary>A test whose venue checks for alerts fifty times a second.</summary>
public abstract class WatchedTest : AdminTest
{
    internal const string Quick = "exchange.alerts.check-every = 20ms\n";

    protected WatchedTest() => Venue.Config = Quick;

    internal Task AlertsAsync(params string[] expected) => Wait.BecomesAsync(() => ListAsync("alerts", "kind severity subject count active"), expected);

    internal Task SessionAsync(string keys, string expected) =>
        Wait.BecomesAsync(async () => [.. (await ListAsync("sessions", $"session {keys}")).Where(row => row.Split(' ')[0] == expected.Split(' ')[0])], expected);
}
