namespace Exchange.Tests.Actors.Sessions.Fix;

/// <summary>One venue for a table of cases. Each case gets a session that nothing has used, and B trades throughout.</summary>
public sealed class SharedVenue : IAsyncLifetime
{
    private const int Sessions = 80;

    private int _used;
    private RawFix _bystander;

    internal TestNode Venue { get; } = new();

    public async Task InitializeAsync()
    {
        await Venue.Append("sessions.csv", [.. Enumerable.Range(1, Sessions).Select(number => $"A{number},A,fix,test-a,on,1000000")]).StartAsync();
        _bystander = await Venue.LogOnAsync("B-FIX");
    }

    public Task DisposeAsync() => Venue.DisposeAsync().AsTask();

    internal RawFix Connect() => Venue.Connect($"A{++_used}");

    internal Task<RawFix> LogOnAsync() => Venue.LogOnAsync($"A{++_used}");

    internal async Task ExpectOthersTradeAsync()
    {
        await _bystander.AskAsync(FixText.Sell($"11={_bystander.Next}|55=GAMMd|38=1|44=100"), "150=0");
        await _bystander.AskAsync(FixText.Buy($"11={_bystander.Next}|55=GAMMd|38=1|44=100"), "150=0", "150=2", "150=2");
    }
}
