using System.Net;
using Exchange.Actors.Hosting;
using Exchange.Actors.MarketData;
using Exchange.Actors.Sessions;
using Exchange.Node.Server.Admin;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Exchange.Node.Server.Http;

/// <summary>Aggregated market data (§2.6), for anybody and without a token.</summary>
internal sealed class MarketRoutes(ServedVenue venue)
{
    public const int MaxStreams = 256;

    private static readonly TimeSpan BookFreshFor = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan ListFreshFor = TimeSpan.FromSeconds(1);

    private readonly MarketCache _cache = new(venue);
    private readonly StreamLimit _streams = new(MaxStreams, "market data");

    // The symbol is a parameter and not part of the path, since it may hold a slash.
    public void Map(IEndpointRouteBuilder routes)
    {
        Field[] symbol = [new("symbol", "The instrument's UMTF code. Case matters.", FieldForm.Argument)];
        MapView<MarketJson>("instruments", "Every instrument's state, best prices and statistics.",
            _ => new GetMarket(), ListFreshFor);
        MapView<BookJson>("book", "An instrument's ten best levels, last trades and auctions.",
            context => new GetPublicBook(Named(context)), BookFreshFor).Takes(symbol).Refuses(400, 404);
        MapView<BarsJson>("bars", "Today's statistics for each minute that has a trade.",
            context => new GetBars(Named(context)), ListFreshFor).Takes(symbol).Refuses(400, 404);

        IEndpointConventionBuilder MapView<TBody>(string name, string summary, Func<HttpContext, object> query, TimeSpan freshFor) =>
            routes.MapGet($"market/{name}", context => ServeAsync(context, query(context), freshFor))
                .Describe("public", summary).Answers(200, "The view.", typeof(TBody))
                .Answers(101, "As a WebSocket, the same view whenever it has changed.").Refuses(503);
    }

    private InstrumentId Named(HttpContext context) => context.Request.Query["symbol"] is not [{ } symbol]
        ? throw ApiException.BadInput("Name one instrument, as in ?symbol=VODl.")
        : venue.Services.Get<VenueDirectory>().FindBySymbol(symbol)?.Id
            ?? throw new ApiException(HttpStatusCode.NotFound, $"There is no instrument {Printable.Short(symbol)}. Case matters in a symbol.");

    private async Task ServeAsync(HttpContext context, object query, TimeSpan freshFor)
    {
        var json = await _cache.GetAsync(query, freshFor, context.RequestAborted);
        await (context.WebSockets.IsWebSocketRequest ? _streams.RunAsync(() => StreamAsync(context, query, freshFor)) : json.SendAsync(context));
    }

    private async Task StreamAsync(HttpContext context, object query, TimeSpan freshFor)
    {
        var (clock, stop) = (venue.Services.Get<NodeClocks>().Elapsed, context.RequestAborted);
        using var socket = await context.WebSockets.AcceptWebSocketAsync();
        if (!await new ViewStream(socket, clock, () => LatestAsync(query, freshFor, stop), () => venue.IsServing).RunAsync(freshFor, stop))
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
