using System.Buffers;
using System.Net;
using System.Net.WebSockets;
using System.Text;
using System.Text.Json;
using Exchange.Node.Server.Http;

namespace Exchange.Node.TestVenue.Client;

/// <summary>A feed handler's end of the primary market stream. It sends one batch at a time; every failure is a <see cref="CommandException"/>.</summary>
internal sealed class PrimaryFeedClient : IDisposable
{
    private static readonly TimeSpan ReplyTimeout = TimeSpan.FromSeconds(10);

    private readonly ClientWebSocket _socket = new() { Options = { CollectHttpResponseDetails = true } };
    private readonly ArrayBufferWriter<byte> _answer = new();

    private PrimaryFeedClient()
    {
    }

    public static async Task<PrimaryFeedClient> ConnectAsync(Uri http, string token, CancellationToken stop = default)
    {
        var address = new UriBuilder(new Uri(http, PrimaryRoutes.StreamPath)) { Scheme = http.Scheme == Uri.UriSchemeHttps ? Uri.UriSchemeWss : Uri.UriSchemeWs };
        var client = new PrimaryFeedClient();
        client._socket.Options.SetRequestHeader("Authorization", $"Bearer {token}");
        if (http.IsLoopback)
            client._socket.Options.Proxy = null;
        try
        {
            await client._socket.ConnectAsync(address.Uri, stop);
            return client;
        }
        catch (WebSocketException failure)
        {
            bool isBarred = client._socket.HttpStatusCode is HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden;
            client.Dispose();
            throw CommandException.Failed($"Cannot stream prices to {http}: {(isBarred ? "the token may not give prices." : failure.GetBaseException().Message)}");
        }
    }

    /// <summary>Returns once the updates are on disk. None at all is a heartbeat. An update's own instrument id is not sent.</summary>
    /// <returns>True if the venue had taken this feed for silent, so that it needs every quote again.</returns>
    public async Task<bool> SendAsync(IEnumerable<(string Symbol, PrimaryUpdate Update)> updates, CancellationToken stop = default)
    {
        using var waiting = CancellationTokenSource.CreateLinkedTokenSource(stop);
        waiting.CancelAfter(ReplyTimeout);
        try
        {
            await _socket.SendAsync(Encoding.UTF8.GetBytes(PrimaryBatch.Write(updates)), WebSocketMessageType.Text, endOfMessage: true, waiting.Token);
            var answer = await ReceiveAsync(waiting.Token);
            return answer.TryGetProperty("error", out var error)
                ? throw CommandException.Failed($"The prices were not taken: {error}")
                : answer.GetProperty("was_silent").GetBoolean();
        }
        catch (Exception failure) when (failure is WebSocketException or OperationCanceledException && !stop.IsCancellationRequested)
        {
            throw CommandException.Failed($"The price stream has ended: {failure.GetBaseException().Message}");
        }
    }

    public void Dispose() => _socket.Dispose();

    private async Task<JsonElement> ReceiveAsync(CancellationToken stop)
    {
        _answer.ResetWrittenCount();
        while (await _socket.ReceiveAsync(_answer.GetMemory(), stop) is { MessageType: not WebSocketMessageType.Close } part)
        {
            _answer.Advance(part.Count);
            if (part.EndOfMessage)
                return JsonElement.Parse(_answer.WrittenSpan);
        }
        throw new WebSocketException(_socket.CloseStatusDescription ?? "The node closed it.");
    }
}
