using System.CommandLine;
using System.Globalization;
using System.Net;
using Akka.Configuration;
using Exchange.Actors.Hosting;
using Exchange.Actors.Time;
using Exchange.Node.Server.Hosting;
using Exchange.Node.VenueFiles;
using Serilog;

namespace Exchange.Node.Cli;

internal static class NodeCommand
{
    private const string ConfigVariable = "EXCHANGE_CONFIG";

    public static Command Create()
    {
        var venue = new Option<string>("--venue") { Description = "The folder of venue files.", HelpName = "DIR", Required = true };
        var data = new Option<string>("--data") { Description = "The node's own folder, which holds the journal unless --db is given. It is created if missing.", HelpName = "DIR", Required = true };
        var bind = new Option<string>("--bind") { Description = "The address of the members' ports and the HTTP port.", HelpName = "IP", DefaultValueFactory = _ => "127.0.0.1" };
        var fixPort = Options.Port("--fix-port", $"Members' FIX port; {Options.DefaultFixPort} by default, and 0 for any free one.");
        var atpPort = Options.Port("--atp-port", $"Members' ATP port; {Options.DefaultAtpPort} by default, or any free one if that is taken.");
        var httpPort = Options.Port("--http-port", $"The HTTP port; {Options.DefaultHttpPort} by default, and 0 for any free one.");
        var tlsCert = new Option<string?>("--tls-cert") { Description = "A certificate and its chain, as PEM. With it, every member port speaks TLS only.", HelpName = "FILE" };
        var tlsKey = new Option<string?>("--tls-key") { Description = "Its private key, as PEM.", HelpName = "FILE" };
        var cluster = new ClusterFlags();
        var feeds = new FeedFlags();
        var clock = new Option<string?>("--clock") { Description = "For a test venue: venue time at its very first start, such as 2026-03-02T10:00:00.", HelpName = "TIME" };
        var speed = Options.Number("--speed", "N", 1, 10_000, "For a test venue: how many times faster than real time its clock runs. Fixed at the very first start.");
        var config = new Option<string?>("--config") { Description = $"A HOCON file of settings over akka.hocon. {ConfigVariable} may hold more, which come first.", HelpName = "FILE" };
        var command = new Command("node", "Run one node of a venue until it is stopped.")
        {
            venue, data, bind, fixPort, atpPort, httpPort, tlsCert, tlsKey, clock, speed, config,
        };
        feeds.AddTo(command);
        foreach (var option in cluster.All)
            command.Add(option);
        var log = new LogFlags(command, "information");
        command.SetAction(async (parsed, stop) =>
        {
            log.Apply(parsed);
            if (!IPAddress.TryParse(parsed.GetValue(bind), out var address))
                throw CommandException.BadInput($"--bind must be an IP address, not '{parsed.GetValue(bind)}'.");
            var choice = cluster.Read(parsed);
            var settings = ReadSettings(choice.Settings, parsed.GetValue(config));
            var options = new NodeOptions(
                parsed.GetRequiredValue(data),
                new IPEndPoint(address, parsed.GetValue(fixPort) ?? Options.DefaultFixPort),
                new IPEndPoint(address, parsed.GetValue(httpPort) ?? Options.DefaultHttpPort),
                new HostOptions(settings, ReadClock(parsed.GetValue(clock)), parsed.GetValue(speed) ?? 1) { Seeds = choice.Seeds, Tls = choice.Tls, Feeds = feeds.Read(parsed) })
            {
                Database = choice.Database,
                ReplayPort = PortChoice.Of(parsed.GetValue(feeds.ReplayPort), FeedFlags.DefaultReplayPort),
                AtpPort = PortChoice.Of(parsed.GetValue(atpPort), Options.DefaultAtpPort),
                MemberTls = Certificates.ForMembers(parsed.GetValue(tlsCert), parsed.GetValue(tlsKey)),
            };
            cluster.RequireTlsOffLoopback(parsed, options.Host);
            string[] ccps = MemberRow.CcpsIn(SystemSetup.Shipped(settings).GetConfig("exchange"));
            var definition = VenueFolder.Load(parsed.GetRequiredValue(venue), warning => Log.Warning("{Warning}", warning), ccps);
            return await RunAsync(definition, options, parsed.InvocationConfiguration.Output, stop);
        });
        return command;
    }

    private static async Task<int> RunAsync(VenueDefinition venue, NodeOptions options, TextWriter output, CancellationToken stop)
    {
        try
        {
            await using var node = await TradingNode.StartAsync(venue, options, stop);
            var (settings, lifetime) = (node.Get<VenueSettings>(), node.Get<NodeLifetime>());
            string fix = settings.Roles.IsGateway ? $"FIX on {node.Fix} as {settings.Identity.CompId}, ATP on {node.Atp}, " : "";
            string cluster = options.Database is null ? "" : $"cluster on {node.Get<ClusterNodes>().Self}, ";
            await output.WriteLineAsync(FormattableString.Invariant(
                $"Ready: {fix}HTTP on {node.Http}, {cluster}venue time {VenueTime.Local(node.Get<NodeClocks>().Venue.Now):ddd yyyy-MM-dd HH:mm:ss}"));
            await output.FlushAsync(stop);
            if (await Task.WhenAny(lifetime.Failure, lifetime.DrainAsked, Task.Delay(Timeout.Infinite, stop)) == lifetime.Failure)
                throw CommandException.Failed(await lifetime.Failure);
            Log.Information("Stopping");
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            Log.Information("Stopped before it was ready");
        }

        return CommandLine.Done;
    }

    private static Timestamp? ReadClock(string? text) =>
        text is null ? null
        : DateTime.TryParseExact(text, ["yyyy-MM-dd'T'HH:mm:ss", "yyyy-MM-dd'T'HH:mm"], CultureInfo.InvariantCulture, DateTimeStyles.None, out var local) && local.Year is >= 1971 and < 3000
            ? VenueTime.At(local)
            : throw CommandException.BadInput($"--clock must be a venue time such as 2026-03-02T10:00:00, not '{text}'.");

    private static Config ReadSettings(string flags, string? file)
    {
        (string Source, string? Text)[] layers =
        [
            ("the flags", flags),
            (ConfigVariable, Environment.GetEnvironmentVariable(ConfigVariable)),
            (file ?? "", file is null ? null : TextFile.Read(file)),
        ];
        var settings = Config.Empty;
        foreach (var (source, text) in layers.Where(layer => !string.IsNullOrWhiteSpace(layer.Text)))
        {
            try
            {
                var layer = ConfigurationFactory.ParseString(text);
                foreach (string path in UnknownSettings.In(layer))
                    Log.Warning("{Source}: {Path} is not a setting, and is ignored", source, path);
                settings = settings.WithFallback(layer);
            }
            catch (Exception failure)
            {
                throw CommandException.BadInput($"{source}: this is not HOCON: {failure.Message}");
            }
        }
        return settings;
    }
}
