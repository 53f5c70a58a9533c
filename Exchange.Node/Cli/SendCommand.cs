using System.CommandLine;
using Exchange.Node.TestVenue.Client;

namespace Exchange.Node.Cli;

internal static class SendCommand
{
    private static readonly TimeSpan ReplyTimeout = TimeSpan.FromSeconds(30);

    public static Command Create()
    {
        var side = new Argument<string>("SIDE") { Description = "Your side of the trade." }.AcceptOnlyFromAmong("buy", "sell");
        var quantity = new Argument<string>("QUANTITY") { Description = "Whole shares." };
        var instrument = new Argument<string>("INSTRUMENT") { Description = "The UMTF symbol for FIX; the id for ATP." };
        var price = new Argument<string>("PRICE") { Description = "The limit, in the trading currency." };
        var duration = new Option<string>("--duration") { Description = "How long the order lasts.", DefaultValueFactory = _ => "day" }.AcceptOnlyFromAmong("day", "ioc", "fok");
        var postOnly = new Option<bool>("--post-only") { Description = "Cancel the order if it would trade on entry." };
        var wait = Options.Number("--wait", "SECONDS", 1, 86_400, "Stay logged on and print reports until the order ends, for at most this long.");
        var member = new MemberFlags("A session that is not logged on.");
        var command = new Command("send", "Send one order and print its reports.")
        {
            side, quantity, instrument, price, duration, postOnly, wait,
        };
        member.AddTo(command);
        command.SetAction((parsed, stop) =>
        {
            if (!Quantity.TryParse(parsed.GetValue(quantity), out var shares))
                throw CommandException.BadInput($"QUANTITY must be a whole number from 1 to {uint.MaxValue}, not '{parsed.GetValue(quantity)}'.");
            if (!Price.TryParse(parsed.GetValue(price), out var limit))
                throw CommandException.BadInput($"PRICE must be above 0 with at most five decimals, such as 48.50, not '{parsed.GetValue(price)}'.");
            var terms = new OrderTerms(
                parsed.GetValue(side) == "buy" ? Side.Buy : Side.Sell, shares, limit, parsed.GetValue(postOnly) ? OrderType.PostOnly : OrderType.Limit,
                Enum.Parse<TimeInForce>(parsed.GetRequiredValue(duration), ignoreCase: true));
            var order = new TraderRequest(1, RequestKind.Enter, member.Instrument(parsed, parsed.GetRequiredValue(instrument)), terms);
            return RunAsync(member.Logins(parsed)[0], order, TimeSpan.FromSeconds(parsed.GetValue(wait) ?? 0), parsed.InvocationConfiguration, stop);
        });
        return command;
    }

    private static async Task<int> RunAsync(MemberLogin login, TraderRequest order, TimeSpan wait, InvocationConfiguration console, CancellationToken stop)
    {
        var answered = new TaskCompletionSource<NewsKind>(TaskCreationOptions.RunContinuationsAsynchronously);
        var ended = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var leaves = order.Terms.Quantity;
        string? lost;
        await using (var trader = await login.ConnectAsync(Print, stop))
        {
            await trader.SendAsync(order);
            await trader.FlushAsync();
            await Task.WhenAny(answered.Task, trader.Closed, Task.Delay(ReplyTimeout, stop));
            if (answered.Task.IsCompleted)
                await Task.WhenAny(ended.Task, trader.Closed, Task.Delay(wait, stop));
            lost = trader.Closed.IsCompleted ? Printable.Of((await trader.Closed).TrimEnd('.')) : null;
        }

        if (!answered.Task.IsCompleted)
            throw CommandException.Failed($"The order has had no answer, and may or may not be in the book: {lost ?? "the wait for one is over"}.");
        if (!ended.Task.IsCompleted)
        {
            await console.Error.WriteLineAsync($"{leaves} were still open when the session ended{(lost is null ? "" : $" ({lost})")}. "
                + (login.IsAtp ? "Cancel on disconnect takes them away." : "Cancel on disconnect takes them away, unless it is off for the session.")
                + (wait == TimeSpan.Zero ? " --wait SECONDS stays logged on." : ""));
        }
        return await answered.Task == NewsKind.Rejected || (lost is not null && !ended.Task.IsCompleted) ? CommandLine.Failed : CommandLine.Done;

        void Print(TraderNews news)
        {
            leaves -= news.Quantity;
            console.Output.WriteLine(news.Kind == NewsKind.Filled
                ? $"Filled {news.Quantity} at {news.Price} in trade {news.Trade}"
                : $"{news.Kind}{(news.Cause is null ? "" : $" ({Printable.Of(news.Cause)})")}");
            if (leaves.IsZero || news.Kind is NewsKind.Cancelled or NewsKind.Rejected)
                ended.TrySetResult();
            answered.TrySetResult(news.Kind);
        }
    }
}
