using System.Diagnostics;
using Exchange.Actors.Hosting;
using Exchange.Actors.Journal;
using Exchange.Node.Server.Admin;

namespace Exchange.Node.Server.Http;

/// <summary>
/// Caches the feed actor's views. Readers of the same view share one answer, and the node limits how often it asks,
/// so the feed's load does not grow with the number of readers. While nobody reads, the node asks nothing.
/// </summary>
internal sealed class MarketCache(ServedVenue served)
{
    private const int MaxViews = 1_024;

    private static readonly TimeSpan BetweenQueries = TimeSpan.FromMilliseconds(2);
    private static readonly TimeSpan ReplyTimeout = TimeSpan.FromSeconds(5);

    private readonly Dictionary<object, Task<Answer>> _views = [];
    private long _nextTurn;

    /// <param name="freshFor">How old an answer may be.</param>
    public async Task<JsonBody> GetAsync(object query, TimeSpan freshFor, CancellationToken stop)
    {
        var venue = served.Services.Get<VenueClient>();
        Task<Answer>? view;
        lock (_views)
        {
            if (!_views.TryGetValue(query, out view) || IsOld(view, freshFor))
            {
                MakeRoom();
                long now = Stopwatch.GetTimestamp(), turn = Math.Max(_nextTurn, now);
                _nextTurn = turn + Stopwatch.Frequency * BetweenQueries.Ticks / TimeSpan.TicksPerSecond;
                _views[query] = view = Task.Run(() => AskAsync(venue, query, Stopwatch.GetElapsedTime(now, turn)), CancellationToken.None);
            }
        }
        return (await view.WaitAsync(stop)).Json;
    }

    private static bool IsOld(Task<Answer> view, TimeSpan freshFor) => view.IsCompleted && (!view.IsCompletedSuccessfully || Stopwatch.GetElapsedTime(view.Result.At) >= freshFor);

    private void MakeRoom()
    {
        if (_views.Count < MaxViews)
            return;
        foreach (var (query, _) in _views.Where(view => view.Value.IsCompleted))
            _views.Remove(query);
        if (_views.Count >= MaxViews)
            throw ApiException.Unavailable($"The node is waiting for {MaxViews} views of the market already.");
    }

    private static async Task<Answer> AskAsync(VenueClient venue, object query, TimeSpan wait)
    {
        await Task.Delay(wait);
        using var timeout = new CancellationTokenSource(ReplyTimeout);
        try
        {
            object view = await venue.AskAsync<object>(ActorId.Feed, query, timeout.Token);
            return new Answer(new JsonBody(MarketViews.ToJson(view)), Stopwatch.GetTimestamp());
        }
        catch (OperationCanceledException)
        {
            throw ApiException.Unavailable("The market data feed does not answer. It needs a gateway node, and may be moving to another.");
        }
    }

    private sealed record Answer(JsonBody Json, long At);
}
