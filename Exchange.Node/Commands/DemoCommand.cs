using System.CommandLine;
using System.Net;
using System.Net.Sockets;
using Exchange.Node.Demo;

namespace Exchange.Node.Commands;

internal static class DemoCommand
{
    public static Command Create()
    {
        var fixPort = Options.Port("--fix-port", $"Members' FIX port; {Options.DefaultFixPort} by default, or any free one if that is taken.");
        var httpPort = Options.Port("--http-port", $"The HTTP port; {Options.DefaultHttpPort} by default, or any free one if that is taken.");
        var symbol = new Option<string?>("--symbol") { Description = "The instrument whose book is shown.", HelpName = "UMTF" };
        var seconds = Options.Number("--seconds", "N", 1, 1_000_000, "Stop after this long, and not only at Ctrl+C.");
        var command = new Command("demo", "Run a sample market with simulated members, at any hour and with no set-up. Example: exchange demo --symbol KELPl")
        {
            fixPort, httpPort, symbol, seconds,
        };
        command.SetAction(async (parsed, stop) =>
        {
            await using var market = await DemoMarket.StartAsync(
                parsed.GetValue(fixPort) ?? IfFree(Options.DefaultFixPort), parsed.GetValue(httpPort) ?? IfFree(Options.DefaultHttpPort), stop);
            string[] symbols = [.. market.Stocks.Select(stock => stock.Symbol)];
            string shown = parsed.GetValue(symbol) ?? symbols[0];
            if (!symbols.Contains(shown))
                throw CommandException.BadInput($"--symbol must be one of {string.Join(", ", symbols)}, not '{shown}'.");

            using var end = CancellationTokenSource.CreateLinkedTokenSource(stop);
            if (parsed.GetValue(seconds) is { } limit)
                end.CancelAfter(TimeSpan.FromSeconds(limit));
            try
            {
                await new DemoScreen(market, shown, parsed.InvocationConfiguration.Output).RunAsync(end.Token);
            }
            catch (OperationCanceledException) when (end.IsCancellationRequested)
            {
            }
            return CommandLine.Done;
        });
        return command;
    }

    private static int IfFree(int port)
    {
        try
        {
            using var probe = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
            probe.Bind(new IPEndPoint(IPAddress.Loopback, port));
            return port;
        }
        catch (SocketException)
        {
            return 0;
        }
    }
}
