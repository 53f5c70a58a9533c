using System.CommandLine;
using System.Text.Json;
using Exchange.Node.TestVenue.Replay;
using Spectre.Console;
using static System.FormattableString;

namespace Exchange.Node.Cli;

internal static class ReplayCommand
{
    public static Command Create()
    {
        var messages = new Argument<string>("MESSAGE_FILE") { Description = "LOBSTER's message file, plain or gzipped." };
        var orderbook = new Argument<string>("ORDERBOOK_FILE") { Description = "The orderbook file that goes with it." };
        var symbol = new Option<string?>("--symbol") { Description = "For FIX: the instrument to send the orders to.", HelpName = "UMTF" };
        var securityId = Options.Number("--security-id", "ID", 0, ushort.MaxValue, "For ATP: its id in instruments.csv.");
        var member = new MemberFlags("A session of client flow without self-trade prevention.");
        var json = new Option<bool>("--json") { Description = "Print the result as one JSON object." };
        var command = new Command("replay", "Send a recorded day to a running node over FIX or ATP.")
        {
            messages, orderbook, symbol, securityId, json,
        };
        member.AddTo(command);
        command.SetAction(async (parsed, stop) =>
        {
            var console = parsed.InvocationConfiguration;
            bool isAtp = member.IsAtp(parsed);
            if (isAtp ? parsed.GetValue(securityId) is null : parsed.GetValue(symbol) is null)
                throw CommandException.BadInput(isAtp ? "ATP names an instrument by its id: give --security-id." : "Give the instrument with --symbol.");
            var login = member.Logins(parsed)[0];
            var day = LobsterDay.Load(parsed.GetRequiredValue(messages), parsed.GetRequiredValue(orderbook));
            ReplayResult result;
            if (isAtp)
            {
                var replay = new AtpReplay(day, new InstrumentId((ushort)parsed.GetValue(securityId)!));
                result = await ShowProgressAsync(replay.RunAsync(login.Atp, stop), () => replay.Answered, day.Commands.Count, console.Error);
            }
            else
            {
                var replay = new FixReplay(day, parsed.GetValue(symbol)!);
                result = await ShowProgressAsync(replay.RunAsync(login.Fix, stop), () => replay.Answered, day.Commands.Count, console.Error);
            }
            Print(day, result, parsed.GetValue(json), console.Output);

            // A recorded day cancels a few orders that have already gone. Any other reject means that the venue is not set up for it.
            return result.Rejects.Keys.All(cause => cause.StartsWith(RejectReason.UnknownOrder.Word(), StringComparison.Ordinal)) ? CommandLine.Done : CommandLine.Failed;
        });
        return command;
    }

    // The library's own refresh runs on a thread that can still write after the command has ended.
    private static Task<ReplayResult> ShowProgressAsync(Task<ReplayResult> run, Func<int> answered, int total, TextWriter error) =>
        AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(error) }).Progress().AutoRefresh(false)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn())
            .StartAsync(async progress =>
            {
                var bar = progress.AddTask(Invariant($"Replaying {total:N0} commands"), maxValue: Math.Max(total, 1));
                for (bool isOver = false; !isOver; progress.Refresh())
                {
                    isOver = await Task.WhenAny(run, Task.Delay(100)) == run;
                    bar.Value = answered();
                }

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
            output.WriteLine(JsonSerializer.Serialize(figures, JsonText.Options));
            return;
        }
        output.WriteLine(Invariant($"Commands      {day.Commands.Count:N0} in {result.Elapsed.TotalSeconds:F2} s, {rate:N0} a second"));
        output.WriteLine(Invariant($"Fills         {score.Fills:N0}, for {score.Shares:N0} shares"));
        output.WriteLine(Invariant(
            $"Agreement     {score.ExecutionsReproduced:N0} of {score.ExecutionsRecorded:N0} recorded executions ({100m * score.ExecutionsReproduced / Math.Max(1, score.ExecutionsRecorded):F2}%)"));
        foreach (var (cause, count) in result.Rejects)
            output.WriteLine(Invariant($"Rejected      {count:N0}, {Printable.Of(cause)}"));
        output.WriteLine($"fills_sha256  {score.FillsSha256}");
    }
}
