using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using Exchange.Node.Server.Hosting;
using Exchange.Node.TestVenue.Demo;

namespace Exchange.Node.Cli;

internal static class DemoCommand
{
    public static Command Create()
    {
        var fixPort = Options.Port("--fix-port", $"Members' FIX port; {Options.DefaultFixPort} by default, or any free one if that is taken.");
        var atpPort = Options.Port("--atp-port", $"Members' ATP port; {Options.DefaultAtpPort} by default, or any free one if that is taken.");
        var httpPort = Options.Port("--http-port", $"The HTTP port; {Options.DefaultHttpPort} by default, or any free one if that is taken.");
        var symbol = new Option<string?>("--symbol") { Description = "The instrument whose book is shown.", HelpName = "UMTF" };
        var seconds = Options.Number("--seconds", "N", 1, 1_000_000, "Stop after this long, and not only at the close or Ctrl+C.");
        var speed = Options.Number("--speed", "N", 1, Pace.Fastest, "Run venue time N times faster. Without N, the whole day takes about three minutes.");
        var number = speed.CustomParser!;
        (speed.Arity, speed.CustomParser) = (ArgumentArity.ZeroOrOne, given => given.Tokens.Count == 0 ? null : number(given));
        var from = new Option<TimeOnly?>("--from") { Description = "Start at this venue time, and not at the open.", HelpName = "HH:MM", CustomParser = ParseStart };
        var noBrowser = new Option<bool>("--no-browser") { Description = "Do not open the operations console in the default browser." };
        var command = new Command("demo", "Run a trading day of an invented market, at any hour and with no set-up.")
        {
            speed, from, symbol, seconds, noBrowser, fixPort, atpPort, httpPort,
        };
        var feeds = new FeedFlags();
        feeds.AddTo(command);
        var log = new LogFlags(command, "warning");
        command.SetAction(async (parsed, stop) =>
        {
            log.Apply(parsed);
            Logging.HasAlerts = log.HasLevel(parsed);
            var pace = parsed.GetValue(speed) is { } times ? new Pace(times, times) : parsed.GetResult(speed) is null ? new Pace(1, 1) : Pace.WholeDay;
            var options = new DemoOptions(
                parsed.GetValue(fixPort) ?? IfFree(Options.DefaultFixPort), parsed.GetValue(httpPort) ?? IfFree(Options.DefaultHttpPort),
                parsed.GetValue(symbol), parsed.GetValue(from) ?? MarketCalendar.StandardHours.Open, pace)
            {
                Feeds = feeds.Read(parsed),
                ReplayPort = PortChoice.Of(parsed.GetValue(feeds.ReplayPort), FeedFlags.DefaultReplayPort),
                AtpPort = PortChoice.Of(parsed.GetValue(atpPort), Options.DefaultAtpPort),
            };
            var output = parsed.InvocationConfiguration.Output;
            await output.WriteLineAsync("Starting a venue of invented companies and simulated members.");
            await using var market = await DemoMarket.StartAsync(options, stop);
            await market.OpenAsync(stop);
            if (!parsed.GetValue(noBrowser) && Browser.IsWanted(output))
                Browser.Open(market.ConsoleAddress);

            using var end = CancellationTokenSource.CreateLinkedTokenSource(stop);
            if (parsed.GetValue(seconds) is { } limit)
                end.CancelAfter(TimeSpan.FromSeconds(limit));
            try
            {
                await DemoScreen.RunAsync(market, output, end.Token);
            }
            catch (OperationCanceledException) when (end.IsCancellationRequested)
            {
            }
            return CommandLine.Done;
        });
        return command;
    }

    private static TimeOnly? ParseStart(ArgumentResult given)
    {
        var (text, open) = (given.Tokens[0].Value, MarketCalendar.StandardHours.Open);
        if (TimeOnly.TryParseExact(text, "H:mm", CultureInfo.InvariantCulture, DateTimeStyles.None, out var time) && time >= open && time <= DemoDay.LatestStart)
            return time;
        given.AddError(FormattableString.Invariant($"--from must be a time from {open:HH:mm} to {DemoDay.LatestStart:HH:mm}, not '{text}'."));
        return null;
    }

    // A node takes its FIX and HTTP ports as they are given, and has no PortChoice for them.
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
