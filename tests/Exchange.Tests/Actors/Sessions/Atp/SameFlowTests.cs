using System.Text.Json.Nodes;
using Exchange.Actors.Journal;

namespace Exchange.Tests.Actors.Sessions.Atp;

public class SameFlowTests : AtpTest
{
    [SkippableFact]
    public async Task The_recorded_day_gives_the_expected_fills_over_atp()
    {
        var expected = JsonNode.Parse(await File.ReadAllTextAsync(Repo.Shared("flow", "expected.json")));
        string FileOf(string kind) => Repo.Shared("flow", (string)expected["files"][kind]);
        await Venue.StartAsync();

        var (exit, output, error) = await ExchangeCli.RunAsync(
            "replay", FileOf("message"), FileOf("orderbook"), "--protocol", "atp", "--security-id", "5", "--session", "A-ATP", "--password", "test-a",
            "--atp-port", $"{Venue.Node.Atp.Port}", "--json");

        Assert.True(exit == 0, output + error);
        string[] figures = ["commands", "fills", "shares_traded", "executions_reproduced", "fills_sha256"];
        Assert.Equal(figures.Select(figure => $"{expected[figure]}"), figures.Select(figure => $"{JsonNode.Parse(output)[figure]}"));
        Assert.Empty(await Venue.BookAsync(5));
    }

    [Fact]
    public async Task The_same_orders_over_fix_and_atp_give_the_same_trades()
    {
        await using var other = await new TestNode().StartAsync();
        var (fix, (atp, _)) = (await other.LogOnAsync("A-FIX"), await OpenAsync());
        async Task<FixMessage> SkipToAsync(int tag, string value) => await fix.ReceiveAsync() is var next && next[tag] == value ? next : await SkipToAsync(tag, value);
        var random = new Random(5);
        var orders = new List<(long Ref, int Side, int Type, int Peak)>();
        for (int step = 1; step <= 600; step++)
        {
            string price = FormattableString.Invariant($"{10 + random.Next(-4, 5) / 100m}");
            int quantity = 100 * random.Next(11, 30), choice = orders.Count == 0 ? 9 : random.Next(10), tif = random.Next(8);
            var order = choice < 3
                ? orders[^random.Next(1, Math.Min(orders.Count, 10) + 1)]
                : (Ref: step, Side: random.Next(1, 3), Type: Math.Max(0, random.Next(-5, 3)), Peak: Math.Max(0, 100 * random.Next(-9, 4)));
            string terms = $"11={step}|54={order.Side}|38={quantity}|44={price}|27010={order.Type}";
            if (choice < 3)
            {
                // FIX names an order by its latest id, which the answer to a status request gives.
                fix.Send($"35=H|11={order.Ref}|55=ALPHp|54={order.Side}");
                string latest = (await SkipToAsync(20, "3"))[11];
                fix.Send(choice == 0 ? FixText.Cancel($"11={step}|41={latest}|54={order.Side}") : FixText.Replace($"{terms}|41={latest}"));
                atp.Send(choice == 0 ? $"cancel ref={order.Ref}" : $"modify ref={order.Ref} qty={quantity} price={price}");
                await SkipToAsync(11, $"{step}");
                continue;
            }
            orders.Add(order);
            fix.Send(FixText.Buy($"{terms}|59={tif switch { 0 => 3, 1 => 4, _ => 0 }}{(order.Peak > 0 ? $"|111={order.Peak}" : "")}"));
            atp.Send($"addx side={order.Side} qty={quantity} price={price} type={(order.Type == 0 ? 1 : 10 - order.Type)} tif={tif switch { 0 => 3, 1 => 2, _ => 1 }} display={order.Peak}");
        }
        fix.Send(FixText.Buy("11=last|38=1|44=9"));
        atp.Send("add qty=1 price=9 tag=1");
        await SkipToAsync(11, "last");
        while (await atp.ReceiveAsync() is var frame && (frame[2] != 6 || frame.Number("tag") != 1))
        {
        }

        string[] TradesOf(TestNode venue) =>
            [.. venue.Journal<Traded>(ActorId.Continuous(VenueSteps.Alpha)).Select(e => $"{e.Id} {e.Buy.Raw % 1000} {e.Sell.Raw % 1000} {e.Quantity} {e.Price} {e.Kind}")];
        Assert.InRange(TradesOf(Venue).Length, 100, int.MaxValue);
        Assert.Equal(TradesOf(other), TradesOf(Venue));
        Assert.Equal(await other.BookAsync(), await Venue.BookAsync());
    }
}
