using System.Collections.Concurrent;
using Exchange.Contracts.Amd;

namespace Exchange.Tests.Actors.MarketData;

/// <summary>A <see cref="FeedClient"/> that is read in the background.</summary>
internal sealed class Follower : IAsyncDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private readonly FeedClient _client;
    private readonly Task _reading;
    private volatile uint _reached;

    public Follower(FeedClientOptions options)
    {
        _client = new FeedClient(options);
        _reading = Task.Run(async () =>
        {
            await foreach (var (sequence, message) in _client.ReadAsync(_stop.Token))
            {
                Assert.True(message is NewDay or SnapshotStart || sequence == _reached + 1);
                Events.Enqueue(message);
                _reached = sequence;
            }
        });
    }

    public ConcurrentQueue<object> Events { get; } = new();

    public async Task<string[]> BookAtAsync(uint last)
    {
        await Wait.UntilAsync(() => _reached == last || _reading.IsCompleted);
        Assert.Null(_reading.Exception);
        var book = _client.Market.Find(VenueSteps.Alpha);
        Assert.Equal("ALPHp", book.Definition?.Umtf.ToString());
        return [.. book.Orders(Side.Buy).Concat(book.Orders(Side.Sell)).Select(order => $"{order.Side} {order.Quantity} @ {order.Price} #{order.Id}")];
    }

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await _reading.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _client.Dispose();
        _stop.Dispose();
    }
}
