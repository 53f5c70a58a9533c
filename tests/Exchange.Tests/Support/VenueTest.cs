namespace Exchange.Tests.Support;

/// <summary>Gives each test a venue of its own, not yet started.</summary>
public abstract class VenueTest : IAsyncLifetime
{
    internal TestNode Venue { get; } = new();

    public Task InitializeAsync() => Task.CompletedTask;

    public Task DisposeAsync() => Venue.DisposeAsync().AsTask();

    internal async Task<(RawFix A, RawFix B)> OpenAsync()
    {
        await Venue.StartAsync();
        return (await Venue.LogOnAsync("A-FIX"), await Venue.LogOnAsync("B-FIX"));
    }
}
