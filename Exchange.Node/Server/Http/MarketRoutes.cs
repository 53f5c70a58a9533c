using System.Net;
using Exchange.Actors.Hosting;
using Exchange.Actors.MarketData;
using Exchange.Node.Server.Admin;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Exchange.Node.Server.Http;

/// <summary>Aggregated market data (§2.6), for anybody and without a token.</summary>
internal sealed class MarketRoutes(Door door)
{
    public const int MaxStreams = 256;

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
        : door.Venue.Client.Directory.FindBySymbol(symbol)?.Id
            ?? throw new ApiException(HttpStatusCode.NotFound, $"There is no instrument {Printable.Short(symbol)}. Case matters in a symbol.");

    private async Task ServeAsync(HttpContext context, object query, TimeSpan freshFor)
    {
        var json = await _cache.GetAsync(query, freshFor, context.RequestAborted);
        await (context.WebSockets.IsWebSocketRequest ? _streams.RunAsync(() => StreamAsync(context, query, freshFor)) : json.SendAsync(context));
    }

    private async Task StreamAsync(HttpContext context, object query, TimeSpan freshFor)
    {
        var (clock, stop) = (door.Venue.Clocks.Elapsed, context.RequestAborted);
        using var socket = await context.WebSockets.AcceptWebSocketAsync();
        if (!await new ViewStream(socket, clock, () => LatestAsync(query, freshFor, stop), () => door.IsServing).RunAsync(freshFor, stop))
            context.Abort();
    }

    // A stream outlives the feed's move to another node.
    private async Task<byte[]?> LatestAsync(object query, TimeSpan freshFor, CancellationToken stop)
    {
        try
        {
            return (await _cache.GetAsync(query, freshFor, stop)).Bytes;
        }
        catch (Exception failure) when (failure is ApiException or VenueException)
        {
            return null;
        }
    }
}
