using System.CommandLine;
using System.Text.Json;
using Exchange.Node.TestVenue.Client;
using Exchange.Node.TestVenue.Load;
using static System.FormattableString;

namespace Exchange.Node.Cli;

internal static class LoadCommand
{
    private const int DefaultRate = 1_000, DefaultSeconds = 10, MostSessions = 256;

    public static Command Create()
    {
        var instruments = new Option<string[]>("--instrument")
        {
            Description = "Repeatable: the UMTF symbol (for ATP, the id), the price to trade around, and the tick there.",
            HelpName = "NAME:PRICE:TICK",
            Required = true,
        };
        var rate = Options.Number("--rate", "N", 1, 1_000_000, $"Requests a second over all sessions; {DefaultRate} by default.");
        var seconds = Options.Number("--seconds", "N", 1, 86_400, $"How long to measure; {DefaultSeconds} by default.");
        var warmUp = Options.Number("--warm-up", "SECONDS", 0, 3_600, "Send for this long first, without measuring.");
        var seed = Options.Number("--seed", "N", 0, int.MaxValue, "The same seed gives the same requests; 1 by default.");
        var json = new Option<bool>("--json") { Description = "Print the result as one JSON object." };
        var member = new MemberFlags("Repeatable, with one password for all or one each: a session of client flow.", MostSessions);
        var command = new Command("load", "Send generated orders at a set rate, and report latency. They trade.")
        {
            instruments, rate, seconds, warmUp, seed, json,
        };
        member.AddTo(command);
        command.SetAction(async (parsed, stop) =>
        {
            LoadInstrument[] books = [.. parsed.GetRequiredValue(instruments).Select(Parse).Select(book => book with { Name = member.Instrument(parsed, book.Name) })];
            var plan = new LoadPlan(parsed.GetValue(rate) ?? DefaultRate, parsed.GetValue(seconds) ?? DefaultSeconds, parsed.GetValue(warmUp) ?? 0);
            var logins = member.Logins(parsed);
            var result = await RunAsync(plan, new LoadFlow(books, logins.Length, parsed.GetValue(seed) ?? 1), logins, stop);
            if (parsed.GetValue(json))
                await parsed.InvocationConfiguration.Output.WriteLineAsync(JsonSerializer.Serialize(result, JsonText.Options));
            else
                Print(plan, result, parsed.InvocationConfiguration.Output);
            return result.Rejects.Count == 0 ? CommandLine.Done : CommandLine.Failed;
        });
        return command;
    }

    private static LoadInstrument Parse(string text)
    {
        if (text.Split(':') is not [[_, ..] name, var price, var step] || !Price.TryParse(price, out var middle) || !Price.TryParse(step, out var tick))
            throw CommandException.BadInput($"--instrument must be NAME:PRICE:TICK, such as LUNEp:48.50:0.01, not '{text}'.");
        return middle.Raw % tick.Raw == 0 && middle.Raw / tick.Raw > LoadFlow.MaxTicksAway
            ? new LoadInstrument(name, middle, tick)
            : throw CommandException.BadInput($"In --instrument {text}, the price must be a whole number of ticks, and more than {LoadFlow.MaxTicksAway}.");
    }

    private static async Task<LoadResult> RunAsync(LoadPlan plan, LoadFlow flow, MemberLogin[] logins, CancellationToken stop)
    {
        var (tally, traders) = (new LoadTally(), new List<ITrader>());
        try
        {
            foreach (var (session, login) in logins.Index())
                traders.Add(await login.ConnectAsync(news => tally.Hear(session, news), stop));
            return await new LoadRun(plan, flow, tally, traders).RunAsync(stop);
        }
        finally
        {
            await Task.WhenAll(traders.Select(trader => trader.DisposeAsync().AsTask()));
        }
    }

    private static void Print(LoadPlan plan, LoadResult result, TextWriter output)
    {
        output.WriteLine(Invariant($"Requests   {result.Requests:N0} in {result.Seconds:F2} s: {result.RequestsPerSecond:N0} a second, of {plan.Rate:N0} asked for"));
        output.WriteLine(Invariant($"Fills      {result.Fills:N0}"));
        output.WriteLine(Invariant($"Too late   {result.TooLate:N0} amendments and cancels of orders that had ended"));
        foreach (var (cause, count) in result.Rejects)
            output.WriteLine(Invariant($"Rejected   {count:N0}, {Printable.Of(cause)}"));
        output.WriteLine($"Latency    {Show(result.LatencyMicroseconds)}");
        output.WriteLine($"Send lag   {Show(result.SendLagMicroseconds)}");

        static string Show(Percentiles times) =>
            Invariant($"p50 {times.P50 / 1e3:F2}  p90 {times.P90 / 1e3:F2}  p99 {times.P99 / 1e3:F2}  p99.9 {times.P999 / 1e3:F2}  max {times.Max / 1e3:F2} ms");
    }
}
