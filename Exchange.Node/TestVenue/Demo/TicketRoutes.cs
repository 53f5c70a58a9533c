using System.Net;
using System.Text.Json.Nodes;
using Exchange.Node.Server.Admin;
using Exchange.Node.Server.Http;
using Exchange.Node.VenueFiles;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Exchange.Node.TestVenue.Demo;

/// <summary>The order ticket's routes. Only the demo has them, and only for an operator on the same machine.</summary>
/// <param name="symbol">The instrument that the console opens on.</param>
internal sealed class TicketRoutes(Ticket ticket, string symbol) : IDemoRoutes
{
    public const string Path = "demo/ticket";

    private static readonly (string, Side)[] Sides = [("buy", Side.Buy), ("sell", Side.Sell)];
    private static readonly (string, TimeInForce)[] Durations = [("day", TimeInForce.Day), ("ioc", TimeInForce.Ioc), ("fok", TimeInForce.Fok)];
    private static readonly Form Entry = new("An order", [Required("symbol"), Required("side"), Required("quantity"), Required("price"), new("duration", "")]);
    private static readonly Form Cancel = new("A cancel", [Required("number")]);

    public IEnumerable<Operation> Operations =>
    [
        new Operation(HttpMethod.Get, Path, "demo", "List the ticket's orders, newest first.", "operator", id: "demo_ticket_orders")
            .Answers(HttpStatusCode.OK, "The ticket.", Shapes.Of("Ticket")),
        Post(Path, "Send an order as the member YOU.", Shapes.Record("symbol side:buy|sell quantity:integer price duration:day|ioc|fok", "symbol", "side", "quantity", "price"))
            .Takes(ActionVerb.KeyHeader, $"A repeat with the same key gets the first order; {ActionVerb.KeyRule}", place: "header"),
        Post($"{Path}/cancel", "Cancel one of the ticket's orders.", Shapes.Record("number:integer")),
    ];

    public void Map(IEndpointRouteBuilder routes, Door door)
    {
        routes.MapGet(Path, context => context.AnswerAsync(new { Ticket.Session, Symbol = symbol, Orders = ticket.Orders.Select(Json) }));
        routes.MapPost(Path, context => SendAsync(context, door, Entry, EnterAsync));
        routes.MapPost($"{Path}/cancel", context => SendAsync(context, door, Cancel, CancelAsync));
    }

    private static Operation Post(string path, string summary, JsonObject body) => new Operation(HttpMethod.Post, path, "demo", summary, "operator")
        .Reads(body).Answers(HttpStatusCode.OK, "The order after the venue's first answer.", Shapes.Of("TicketOrder")).Refuses(404, 409, 503);

    private static Field Required(string name) => new(name, "", FieldForm.Argument);

    private static Task SendAsync(HttpContext context, Door door, Form form, Func<Request, string, Task<TicketOrder>> send) => context.InTimeAsync(async deadline =>
    {
        var request = new Request(form, await context.ReadFieldsAsync(), door.Venue, deadline.Token);
        await context.AnswerAsync(Json(await send(request, context.IdempotencyKey())));
    });

    private static object Json(TicketOrder order) => new
    {
        order.Number,
        order.Order,
        order.Symbol,
        Side = Sides.WordFor(order.Terms.Side),
        Quantity = order.Terms.Quantity.Shares,
        Price = order.Terms.Price.ToString(),
        State = order.State.ToString().ToLowerInvariant(),
        order.Cause,
        order.Fills,
    };

    private Task<TicketOrder> EnterAsync(Request request, string key)
    {
        var row = request.Row;
        var terms = new OrderTerms(
            row.Choice("side", Sides) ?? default, Quantity.FromRaw(row.Whole("quantity", 1, uint.MaxValue) ?? 0), row.Price("price"),
            TimeInForce: row.Choice("duration", Durations) ?? TimeInForce.Day);
        request.Check();
        return request.Venue.Client.Directory.FindBySymbol(row["symbol"]) is null
            ? throw Request.NotFound("instrument", row["symbol"])
            : ticket.EnterAsync(key, row["symbol"], terms, request.Stop);
    }

    // A cancel needs no key, since repeating it changes nothing.
    private Task<TicketOrder> CancelAsync(Request request, string _)
    {
        long number = request.Row.Whole("number", 1, long.MaxValue) ?? 0;
        request.Check();
        return ticket.CancelAsync(number, request.Stop);
    }

    private sealed record Form(string Name, Field[] Fields) : Verb(Name, "", Fields);
}
