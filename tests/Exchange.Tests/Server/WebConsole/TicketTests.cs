using System.Net;
using System.Net.Http.Headers;
using System.Text.Json;
using Exchange.Actors.Supervisors;
using Exchange.Node.TestVenue.Demo;
using Exchange.Tests.Server.Admin;

namespace Exchange.Tests.Server.WebConsole;

public sealed class TicketTests
{
    private const string Order = """{"symbol": "LUNEp", "side": "buy", "quantity": 10, "price": "48.00"}""";

    [Fact]
    public async Task The_ticket_needs_the_token_names_bad_input_sends_a_repeat_once_and_obeys_the_kill_switch()
    {
        await using var demo = await DemoMarket.StartAsync(new DemoOptions(0, 0, null, new TimeOnly(10, 0), new Pace(1, 1)), default);
        using var http = Loopback.Http(demo.Node.Http);

        foreach (var (path, body) in new[] { ("demo/ticket", null), ("demo/ticket", Order), ("demo/ticket/cancel", """{"number": 1}""") })
            AdminTest.AssertError(await SendAsync(body, path), HttpStatusCode.Unauthorized, "needs a token");
        http.DefaultRequestHeaders.Authorization = new AuthenticationHeaderValue("Bearer", demo.Node.OperatorToken);
        AdminTest.AssertError(await SendAsync(Order.Replace("buy", "hold")), HttpStatusCode.BadRequest, "side: 'hold' is not buy or sell");
        AdminTest.AssertError(await SendAsync(Order.Replace("10", "0")), HttpStatusCode.BadRequest, "quantity: '0' is not a whole number");
        AdminTest.AssertError(await SendAsync(Order.Replace("LUNEp", "LUNEP")), HttpStatusCode.NotFound, "There is no instrument LUNEP");
        AdminTest.AssertError(await SendAsync("""{"number": 7}""", "demo/ticket/cancel"), HttpStatusCode.NotFound, "no order 7");

        await SendAsync(Order, key: "once");
        await SendAsync(Order, key: "once");
        AdminTest.AssertError(await SendAsync(Order.Replace("10", "11"), key: "once"), HttpStatusCode.Conflict, "another order");
        Assert.Contains("collar", (await SendAsync(Order.Replace("48.00", "480"))).Body.GetProperty("cause").GetString(), StringComparison.OrdinalIgnoreCase);
        Assert.Equal(["rejected", "resting"], await StatesAsync());

        Assert.Equal(1, (await BarAsync(Bar.Killed)).Effects.Orders);
        await Wait.UntilAsync(async () => (await StatesAsync())[1] == "cancelled");
        AdminTest.AssertError(await SendAsync(Order), HttpStatusCode.Conflict, "Could not log on as YOU-WEB");
        await BarAsync(Bar.None);
        await SendAsync(Order);
        Assert.Equal(["resting", "rejected", "cancelled"], await StatesAsync());

        Task<ActionRecord> BarAsync(Bar bar) => demo.Node.Host.Client.ActAsync(new Act($"{bar}", "tester", "a test", $"{bar}", new SetBar("YOU", false, bar)), Wait.Limit);

        async Task<string[]> StatesAsync() => [.. (await SendAsync(null)).Body.GetProperty("orders").EnumerateArray().Select(order => order.GetProperty("state").GetString())];

        async Task<(HttpStatusCode Status, JsonElement Body)> SendAsync(string body, string path = TicketRoutes.Path, string key = null)
        {
            using var request = new HttpRequestMessage(body is null ? HttpMethod.Get : HttpMethod.Post, path) { Content = body is null ? null : new StringContent(body) };
            request.Headers.Add("Idempotency-Key", key ?? Guid.NewGuid().ToString());
            using var response = await http.SendAsync(request);
            return (response.StatusCode, JsonElement.Parse(await response.Content.ReadAsStringAsync()));
        }
    }
}
