using System.CommandLine;
using System.Net;
using System.Net.WebSockets;
using System.Text.Json;

namespace Exchange.Node.Cli;

internal static class WatchCommand
{
    private const int MaxViewBytes = 1024 * 1024;

    public static Command Create()
    {
        var symbol = new Argument<string>("SYMBOL") { Description = "The instrument's UMTF symbol." };
        var url = new Option<string>("--url") { Description = "Any node's HTTP port.", HelpName = "URL", DefaultValueFactory = _ => $"http://127.0.0.1:{Options.DefaultHttpPort}" };
        var count = Options.Number("--count", "N", 1, int.MaxValue, "Stop after this many updates, and not only at Ctrl+C.");
        var command = new Command("watch", "Watch an instrument's book and trades.") { symbol, url, count };
        command.SetAction(async (parsed, stop) =>
        {
            if (!Uri.TryCreate(parsed.GetValue(url), UriKind.Absolute, out var node) || node is not { Scheme: "http" or "https", UserInfo: "" })
                throw CommandException.BadInput("--url must give a node's HTTP port, such as http://127.0.0.1:8080.");
            try
            {
                await WatchAsync(node, parsed.GetRequiredValue(symbol), parsed.GetValue(count) ?? long.MaxValue, new BookScreen(parsed.InvocationConfiguration.Output), stop);
            }
            catch (OperationCanceledException) when (stop.IsCancellationRequested)
            {
            }
            return CommandLine.Done;
        });
        return command;
    }

    private static async Task WatchAsync(Uri node, string symbol, long count, BookScreen screen, CancellationToken stop)
    {
        var address = new UriBuilder(new Uri(node, $"market/book?symbol={Uri.EscapeDataString(symbol)}")) { Scheme = node.Scheme == "https" ? "wss" : "ws" };
        using var socket = new ClientWebSocket();
        (socket.Options.CollectHttpResponseDetails, socket.Options.Proxy, socket.Options.KeepAliveTimeout) = (true, null, TimeSpan.FromSeconds(30));
        byte[] buffer = new byte[MaxViewBytes];
        try
        {
            await socket.ConnectAsync(address.Uri, stop);
            for (int length = 0; count > 0;)
            {
                var part = await socket.ReceiveAsync(buffer.AsMemory(length), stop);
                if (part.MessageType == WebSocketMessageType.Close)
                    throw CommandException.Failed("The node is stopping.");
                if ((length += part.Count) < buffer.Length && !part.EndOfMessage)
                    continue;
                using var view = JsonDocument.Parse(buffer.AsMemory(0, length));
                screen.Show(view.RootElement);
                (length, count) = (0, count - 1);
            }
        }
        catch (WebSocketException) when (socket.HttpStatusCode == HttpStatusCode.NotFound)
        {
            throw CommandException.BadInput($"There is no instrument {symbol} at {node}. Case matters in a symbol.");
        }
        catch (Exception failure) when (failure is WebSocketException or JsonException or KeyNotFoundException)
        {
            throw CommandException.Failed($"Cannot watch {symbol} at {node}: {failure.GetBaseException().Message.TrimEnd('.')}.");
        }
    }
}
