using System.Net;
using System.Net.WebSockets;
using Exchange.Actors.Hosting;
using Exchange.Actors.MarketData;
using Exchange.Node.Admin;
using Exchange.Node.Files;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Exchange.Node.Http;

/// <summary>Aggregated market data (§2.6), for anybody and without a token.</summary>
internal sealed class MarketRoutes(Door door)
{
    public const int MaxStreams = 256;

    /// <summary>How long a reader may leave one message unread.</summary>
    public static readonly TimeSpan LongestStall = TimeSpan.FromSeconds(10);

    private static readonly TimeSpan BookFreshFor = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan ListFreshFor = TimeSpan.FromSeconds(1);

    private readonly MarketCache _cache = new(door);
    private readonly StreamLimit _streams = new(MaxStreams, "market data");

    // The symbol is a parameter and not part of the path, since it may hold a slash.
    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet("market/instruments", context => ServeAsync(context, new GetMarket(), ListFreshFor));
        routes.MapGet("market/book", context => ServeAsync(context, new GetPublicBook(Named(context)), BookFreshFor));
        routes.MapGet("market/bars", context => ServeAsync(context, new GetBars(Named(context)), ListFreshFor));
    }

    private InstrumentId Named(HttpContext context) => context.Request.Query["symbol"] is not [{ } symbol]
        ? throw ApiException.BadInput("Name one instrument, as in ?symbol=VODl.")
        : door.Venue.Directory.FindBySymbol(symbol)?.Id
            ?? throw new ApiException(HttpStatusCode.NotFound, $"There is no instrument {Faults.Show(symbol)}. Case matters in a symbol.");

    private async Task ServeAsync(HttpContext context, object query, TimeSpan freshFor)
    {
        byte[] json = await _cache.GetAsync(query, freshFor, context.RequestAborted);
        if (context.WebSockets.IsWebSocketRequest)
        {
            await _streams.RunAsync(() => StreamAsync(context, query, freshFor, json));
            return;
        }
        var headers = context.Response.Headers;
        (headers.ContentType, headers.XContentTypeOptions, headers.CacheControl) = ("application/json; charset=utf-8", "nosniff", "no-store");
        await context.Response.Body.WriteAsync(json, context.RequestAborted);
    }

    // Each message is the whole view, and the next is fetched only when the last has gone. So nothing queues up behind a slow reader.
    private async Task StreamAsync(HttpContext context, object query, TimeSpan freshFor, byte[] json)
    {
        using var socket = await context.WebSockets.AcceptWebSocketAsync();
        var ended = socket.ReceiveAsync(new byte[1], context.RequestAborted);
        for (byte[] sent = []; !ended.IsCompleted && door.IsServing; json = await LatestAsync(query, freshFor, context.RequestAborted) ?? sent)
        {
            if (!json.AsSpan().SequenceEqual(sent) && !await TryAsync(stall => socket.SendAsync(sent = json, WebSocketMessageType.Text, endOfMessage: true, stall)))
                return;
            await Task.WhenAny(ended, Task.Delay(freshFor));
        }
        await TryAsync(stall => socket.CloseOutputAsync(door.IsServing ? WebSocketCloseStatus.NormalClosure : WebSocketCloseStatus.EndpointUnavailable, null, stall));
    }

    // Cancelling a WebSocket's operation aborts it.
    private static async Task<bool> TryAsync(Func<CancellationToken, Task> write)
    {
        using var stall = new CancellationTokenSource(LongestStall);
        var writing = write(stall.Token);
        await writing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return writing.IsCompletedSuccessfully;
    }

    // A stream outlives the feed's move to another node.
    private async Task<byte[]?> LatestAsync(object query, TimeSpan freshFor, CancellationToken stop)
    {
        try
        {
            return await _cache.GetAsync(query, freshFor, stop);
        }
        catch (Exception failure) when (failure is ApiException or VenueException)
        {
            return null;
        }
    }
}
