using System.Net;
using System.Net.Sockets;
using System.Net.WebSockets;
using Exchange.Actors.Time;
using Exchange.Node.Server.Http;

namespace Exchange.Tests.Actors.MarketData;

public sealed class ViewStreamTests
{
    [Fact]
    public async Task A_reader_that_stops_has_nothing_queued_for_it_and_is_cut_off_at_the_limit()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        using var reader = new TcpClient { ReceiveBufferSize = 4096 };
        await reader.ConnectAsync((IPEndPoint)listener.LocalEndpoint);
        using var accepted = await listener.AcceptTcpClientAsync();
        accepted.SendBufferSize = 4096;
        using var socket = WebSocket.CreateFromStream(accepted.GetStream(), new WebSocketCreationOptions { IsServer = true });
        var (clock, fetched) = (new ManualClock(default), 0);

        // The first view is far more than the buffers hold, so the stream has stalled by the time the call returns.
        var running = new ViewStream(socket, clock, () => Task.FromResult(new byte[(1 << 20) + fetched++]), () => true).RunAsync(TimeSpan.Zero, default);
        clock.MoveTo(clock.Now + (ViewStream.LongestStall - TimeSpan.FromMicroseconds(1)));
        await Wait.UntilAsync(() => reader.Available > 0);
        Assert.False(running.IsCompleted);
        clock.MoveTo(clock.Now + TimeSpan.FromMicroseconds(1));

        Assert.False(await running.WaitAsync(Wait.Limit));
        Assert.Equal(1, fetched);
    }
}
