using System.CommandLine;
using System.Net;
using System.Text.Json;
using Exchange.Contracts.Atp;
using Exchange.Node.Client;
using Exchange.Node.Replay;
using Spectre.Console;
using static System.FormattableString;

namespace Exchange.Node.Commands;

internal static class ReplayCommand
{
    private const string FixPassword = "EXCHANGE_FIX_PASSWORD", AtpPassword = "EXCHANGE_ATP_PASSWORD";

    public static Command Create()
    {
        var messages = new Argument<string>("MESSAGE_FILE") { Description = "LOBSTER's message file, plain or gzipped." };
        var orderbook = new Argument<string>("ORDERBOOK_FILE") { Description = "The orderbook file that goes with it." };
        var protocol = new Option<string>("--protocol") { Description = "How to send the orders.", DefaultValueFactory = _ => "fix" }.AcceptOnlyFromAmong("fix", "atp");
        var symbol = new Option<string?>("--symbol") { Description = "For FIX: the instrument to send the orders to.", HelpName = "UMTF" };
        var securityId = Options.Number("--security-id", "ID", 0, ushort.MaxValue, "For ATP: its id in instruments.csv.");
        var session = new Option<string>("--session") { Description = "A session of client flow without self-trade prevention. A FIX one has its sequence numbers reset.", HelpName = "NAME", Required = true };
        var password = new Option<string?>("--password") { Description = $"The session's password; by default {FixPassword} or {AtpPassword}, which keeps it out of the process list.", HelpName = "TEXT" };
        var host = new Option<string>("--host") { Description = "Where the node runs.", DefaultValueFactory = _ => "127.0.0.1" };
        var port = Options.Port("--fix-port", $"The node's FIX port; {Options.DefaultFixPort} by default.");
        var atpPort = Options.Port("--atp-port", $"The node's ATP port; {Options.DefaultAtpPort} by default.");
        var compId = new Option<string>("--comp-id") { Description = "The venue's CompID.", HelpName = "ID", DefaultValueFactory = _ => "EXCHANGE" };
        var json = new Option<bool>("--json") { Description = "Print the result as one JSON object." };
        var command = new Command(
            "replay",
            "Send a recorded day to a running node over FIX or ATP. Example: exchange replay message.csv orderbook.csv --symbol FLOWp --session A-FIX --password test-a")
        {
            messages, orderbook, protocol, symbol, securityId, session, password, host, port, atpPort, compId, json,
        };
        command.SetAction(async (parsed, stop) =>
        {
            var console = parsed.InvocationConfiguration;
            bool isAtp = parsed.GetValue(protocol) == "atp";
            if (isAtp ? parsed.GetValue(securityId) is null : parsed.GetValue(symbol) is null)
                throw CommandException.BadInput(isAtp ? "ATP names an instrument by its id: give --security-id." : "Give the instrument with --symbol.");
            string variable = isAtp ? AtpPassword : FixPassword;
            string secret = parsed.GetValue(password) ?? Environment.GetEnvironmentVariable(variable)
                ?? throw CommandException.BadInput($"Give the session's password with --password or in {variable}.");
            var (node, name) = (parsed.GetRequiredValue(host), parsed.GetRequiredValue(session));
            var day = LobsterDay.Load(parsed.GetRequiredValue(messages), parsed.GetRequiredValue(orderbook));
            ReplayResult result;
            if (isAtp)
            {
                var login = new AtpClientOptions { Gateways = [new DnsEndPoint(node, parsed.GetValue(atpPort) ?? Options.DefaultAtpPort)], SenderId = name, Password = secret };
                var replay = new AtpReplay(day, new InstrumentId((ushort)parsed.GetValue(securityId)!));
                result = await ShowProgressAsync(replay.RunAsync(login, stop), () => replay.Answered, day.Commands.Count, console.Error);
            }
            else
            {
                var login = new FixLogin(node, parsed.GetValue(port) ?? Options.DefaultFixPort, parsed.GetRequiredValue(compId), name, secret);
                var replay = new FixReplay(day, parsed.GetValue(symbol)!);
                result = await ShowProgressAsync(replay.RunAsync(login, stop), () => replay.Answered, day.Commands.Count, console.Error);
            }
            Print(day, result, parsed.GetValue(json), console.Output);

            // A recorded day cancels a few orders that have already gone. Any other reject means that the venue is not set up for it.
            return result.Rejects.Keys.All(cause => cause.StartsWith(RejectReason.UnknownOrder.Word(), StringComparison.Ordinal)) ? CommandLine.Done : CommandLine.Failed;
        });
        return command;
    }

    private static Task<ReplayResult> ShowProgressAsync(Task<ReplayResult> run, Func<int> answered, int total, TextWriter error) =>
        AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(error) }).Progress()
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn())
            .StartAsync(async progress =>
            {
                var bar = progress.AddTask(Invariant($"Replaying {total:N0} commands"), maxValue: Math.Max(total, 1));
                while (await Task.WhenAny(run, Task.Delay(100)) != run)
                    bar.Value = answered();
                bar.Value = answered();
                return await run;
            });

    private static void Print(LobsterDay day, ReplayResult result, bool json, TextWriter output)
    {
        var score = ReplayScore.Of(day, result.Fills);
        long rate = (long)(day.Commands.Count / result.Elapsed.TotalSeconds);
        if (json)
        {
            var figures = new
            {
                Commands = day.Commands.Count,
                score.Fills,
                SharesTraded = score.Shares,
                score.ExecutionsRecorded,
                score.ExecutionsReproduced,
                score.FillsSha256,
                result.Rejects,
                Seconds = Math.Round(result.Elapsed.TotalSeconds, 3),
                CommandsPerSecond = rate,
            };
            output.WriteLine(JsonSerializer.Serialize(figures, Options.Json));
            return;
        }
        output.WriteLine(Invariant($"Commands      {day.Commands.Count:N0} in {result.Elapsed.TotalSeconds:F2} s, {rate:N0} a second"));
        output.WriteLine(Invariant($"Fills         {score.Fills:N0}, for {score.Shares:N0} shares"));
        output.WriteLine(Invariant(
            $"Agreement     {score.ExecutionsReproduced:N0} of {score.ExecutionsRecorded:N0} recorded executions ({100m * score.ExecutionsReproduced / Math.Max(1, score.ExecutionsRecorded):F2}%)"));
        foreach (var (cause, count) in result.Rejects)
            output.WriteLine(Invariant($"Rejected      {count:N0}, {cause}"));
        output.WriteLine($"fills_sha256  {score.FillsSha256}");
    }
}
