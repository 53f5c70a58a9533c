using Exchange.Tests.Admin;

namespace Exchange.Tests.Telemetry;

/// <summary>A test whose venue checks for alerts fifty times a second.</summary>
public abstract class WatchedTest : AdminTest
{
    internal const string Quick = "exchange.alerts.check-every = 20ms\n";

    protected WatchedTest() => Venue.Config = Quick;

    /// <summary>Waits until the rows are these.</summary>
    internal static async Task BecomesAsync(Func<Task<string[]>> read, params string[] expected)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(30));
        string[] rows;
        while (!(rows = await read()).SequenceEqual(expected) && !patience.IsCancellationRequested)
            await Task.Delay(20);
        Assert.Equal(string.Join('\n', expected), string.Join('\n', rows));
    }

    internal Task AlertsAsync(params string[] expected) => BecomesAsync(() => ListAsync("alerts", "kind severity subject count active"), expected);

    internal Task SessionAsync(string keys, string expected) =>
        BecomesAsync(async () => [.. (await ListAsync("sessions", $"session {keys}")).Where(row => row.Split(' ')[0] == expected.Split(' ')[0])], expected);
}
