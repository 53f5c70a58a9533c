using System.Buffers;
using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Net;
using System.Net.WebSockets;
using System.Text.Json;
using Exchange.Actors.Hosting;
using Exchange.Actors.Journal;
using Exchange.Actors.Supervisors;
using Exchange.Node.Server.Admin;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.OpenApi;

namespace Exchange.Node.Server.Http;

/// <summary>Where feed handlers give the primary markets' prices, in batches or as a stream of them.</summary>
internal sealed class PrimaryRoutes(ServedVenue served)
{
    public const string BatchPath = "primary";
    public const string StreamPath = "primary/stream";
    public const int MaxStreams = 64;

    private const int ChunkBytes = 4096;

    // Prices go stale, so the timeout is short: the feed handler can then send newer ones.
    private static readonly TimeSpan ReplyTimeout = TimeSpan.FromSeconds(3);

    private readonly StreamLimit _streams = new(MaxStreams, "price");

    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapPost(BatchPath, PostAsync)
            .Describe("prices", "Give the primary markets' prices, as an array or JSON Lines.")
            .Reads(async context => new OpenApiSchema
            {
                Type = JsonSchemaType.Array,
                Items = await context.GetOrCreateSchemaAsync(typeof(UpdateJson)),
                MaxItems = PrimaryBatch.MaxUpdates,
            })
            .Answers(200, "The batch is on disk.", typeof(PricesTakenJson)).Refuses(503);
        routes.MapGet(StreamPath, StreamAsync)
            .Describe("prices", "Give the primary markets' prices over a WebSocket.")
            .Answers(101, "Each message is a batch, and is answered as a post is.").Refuses(426, 503);
    }

    private async Task PostAsync(HttpContext context)
    {
        string feed = TokenAuthorization.TokenOf(context).Name;
        await context.AnswerAsync(await TakeAsync(feed, await context.ReadAsync(PrimaryBatch.MaxBytes), context.RequestAborted));
    }

    private async Task StreamAsync(HttpContext context)
    {
        var (feed, stop) = (TokenAuthorization.TokenOf(context).Name, context.RequestAborted);
        if (!context.WebSockets.IsWebSocketRequest)
            throw new ApiException(HttpStatusCode.UpgradeRequired, $"This is a WebSocket. One batch can be posted to /{BatchPath}.");
        await _streams.RunAsync(() => ReceiveAsync(context, feed, stop));
    }

    private async Task ReceiveAsync(HttpContext context, string feed, CancellationToken stop)
    {
        using var socket = await context.WebSockets.AcceptWebSocketAsync();
        var message = new ArrayBufferWriter<byte>();
        while (await socket.ReceiveAsync(message.GetMemory(ChunkBytes), stop) is { MessageType: not WebSocketMessageType.Close } part)
        {
            message.Advance(part.Count);
            if (message.WrittenCount > PrimaryBatch.MaxBytes)
            {
                await socket.CloseAsync(WebSocketCloseStatus.MessageTooBig, $"A message is at most {PrimaryBatch.MaxBytes} bytes.", stop);
                return;
            }
            if (!part.EndOfMessage)
                continue;
            byte[] answer = JsonSerializer.SerializeToUtf8Bytes(await AnswerAsync(feed, message.WrittenMemory, stop), JsonText.Options);
            await socket.SendAsync(answer, WebSocketMessageType.Text, endOfMessage: true, stop);
            message.ResetWrittenCount();
        }
        await socket.CloseOutputAsync(WebSocketCloseStatus.NormalClosure, null, stop);
    }

    // A batch that is refused leaves the stream open.
    private async Task<object> AnswerAsync(string feed, ReadOnlyMemory<byte> batch, CancellationToken stop)
    {
        try
        {
            return await TakeAsync(feed, batch, stop);
        }
        catch (ApiException refusal)
        {
            return new { Error = refusal.Message, Status = (int)refusal.Status };
        }
    }

    private async Task<object> TakeAsync(string feed, ReadOnlyMemory<byte> batch, CancellationToken stop)
    {
        var venue = served.Services.Get<VenueClient>();
        var updates = PrimaryBatch.Read(batch.Span, venue.Directory);
        using var waiting = CancellationTokenSource.CreateLinkedTokenSource(stop);
        waiting.CancelAfter(ReplyTimeout);
        try
        {
            var taken = await venue.AskAsync<PricesTaken>(ActorId.PrimarySupervisor, new FeedPrices(feed, updates), waiting.Token);
            return new PricesTakenJson(updates.Length, taken.WasSilent);
        }
        catch (Exception failure) when (failure is VenueException or OperationCanceledException && !stop.IsCancellationRequested)
        {
            throw ApiException.Unavailable("The venue has not confirmed these prices. Send all the latest ones again.");
        }
    }

    private sealed record PricesTakenJson(int Updates, bool WasSilent);

    /// <summary>Describes in the OpenAPI document what <see cref="PrimaryBatch"/> reads.</summary>
    [Description("What is left out stays as it is. A quote gives both bid and ask. A price may also be a string.")]
    private sealed record UpdateJson(
        string Symbol, decimal? Bid = null, decimal? Ask = null, decimal Auction = 0,
        [AllowedValues("scheduled", "delayed", "extended", "cancelled")] string ClosingAuction = "",
        decimal Indicative = 0, decimal Close = 0);
}
