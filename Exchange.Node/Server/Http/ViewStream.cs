using System.Net.WebSockets;
using Exchange.Actors.Time;

namespace Exchange.Node.Server.Http;

/// <summary>Sends one reader a view whenever it has changed. The next is fetched only when the last has gone, so nothing queues up behind a slow reader.</summary>
/// <param name="clock">Measures how long a send has stalled.</param>
/// <param name="latest">Gives the view, or null while there is none to be had.</param>
internal sealed class ViewStream(WebSocket socket, IClock clock, Func<Task<byte[]?>> latest, Func<bool> isServing)
{
    /// <summary>How long one message may wait for room in the connection's buffers.</summary>
    public static readonly TimeSpan LongestStall = TimeSpan.FromSeconds(10);

    /// <summary>False if the reader has stalled or gone, so that its connection has to be aborted.</summary>
    public async Task<bool> RunAsync(TimeSpan pause, CancellationToken stop)
    {
        var ended = socket.ReceiveAsync(new byte[1], stop);
        for (byte[] sent = []; !ended.IsCompleted && isServing(); await Task.WhenAny(ended, Task.Delay(pause, stop)))
        {
            if (await latest() is { } json && !json.AsSpan().SequenceEqual(sent)
                && !await SentAsync(socket.SendAsync(sent = json, WebSocketMessageType.Text, endOfMessage: true, stop)))
                return false;
        }
        var status = isServing() ? WebSocketCloseStatus.NormalClosure : WebSocketCloseStatus.EndpointUnavailable;
        return await SentAsync(socket.CloseOutputAsync(status, null, stop));
    }

    private async Task<bool> SentAsync(Task writing) => await writing.EndsWithinAsync(LongestStall, clock) && writing.IsCompletedSuccessfully;
}
