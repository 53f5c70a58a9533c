using System.ComponentModel.DataAnnotations;
using Exchange.Actors.Hosting;
using Exchange.Actors.Sessions;
using Exchange.Node.Server.Admin;
using Exchange.Node.Server.Http;
using Exchange.Node.VenueFiles;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Microsoft.OpenApi;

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

    public void Map(IEndpointRouteBuilder routes, ServedVenue venue)
    {
        Field key = new(ActionVerb.KeyHeader, $"A repeat with the same key gets the first order; {ActionVerb.KeyRule}");
        routes.MapGet(Path, context => context.AnswerAsync(new TicketJson(Ticket.Session, symbol, ticket.Orders.Select(Json))))
            .WithName("demo_ticket_orders").Describe("demo", "List the ticket's orders, newest first.")
            .Answers(200, "The ticket.", typeof(TicketJson));
        MapPost<EntryJson>(Path, "Send an order as the member YOU.", Entry, EnterAsync).Takes([key], ParameterLocation.Header);
        MapPost<CancelJson>($"{Path}/cancel", "Cancel one of the ticket's orders.", Cancel, (request, _, _) => CancelAsync(request));

        IEndpointConventionBuilder MapPost<TBody>(
            string path, string summary, Form form, Func<Request, string, VenueDirectory, Task<TicketOrder>> send) =>
            routes.MapPost(path, context => context.InTimeAsync(async deadline =>
                {
                    var (fields, directory) = (await context.ReadFieldsAsync(), venue.Services.Get<VenueDirectory>());
                    var request = new Request(form, fields, deadline.Token);
                    await context.AnswerAsync(Json(await send(request, context.IdempotencyKey(), directory)));
                }))
                .Describe("demo", summary).Reads(context => context.GetOrCreateSchemaAsync(typeof(TBody)))
                .Answers(200, "The order after the venue's first answer.", typeof(TicketOrderJson)).Refuses(404, 409, 503);
    }

    private static Field Required(string name) => new(name, "", FieldForm.Argument);

    private static TicketOrderJson Json(TicketOrder order) => new(
        order.Number, order.Order, order.Symbol, Sides.WordFor(order.Terms.Side)!, order.Terms.Quantity.Shares,
        order.Terms.Price.ToString()!, order.State.ToString().ToLowerInvariant(), order.Cause, order.Fills);

    private Task<TicketOrder> EnterAsync(Request request, string key, VenueDirectory directory)
    {
        var row = request.Row;
        var terms = new OrderTerms(
            row.Choice("side", Sides) ?? default, Quantity.FromRaw(row.Whole("quantity", 1, uint.MaxValue) ?? 0), row.Price("price"),
            TimeInForce: row.Choice("duration", Durations) ?? TimeInForce.Day);
        request.Check();
        return directory.FindBySymbol(row["symbol"]) is null
            ? throw Request.NotFound("instrument", row["symbol"])
            : ticket.EnterAsync(key, row["symbol"], terms, request.Stop);
    }

    // A cancel needs no key, since repeating it changes nothing.
    private Task<TicketOrder> CancelAsync(Request request)
    {
        long number = request.Row.Whole("number", 1, long.MaxValue) ?? 0;
        request.Check();
        return ticket.CancelAsync(number, request.Stop);
    }

    private sealed record Form(string Name, Field[] Fields) : Verb(Name, "", Fields);

    private sealed record EntryJson(
        string Symbol, [AllowedValues("buy", "sell")] string Side, long Quantity, string Price,
        [AllowedValues("day", "ioc", "fok")] string Duration = "day");

    private sealed record CancelJson(long Number);

    private sealed record TicketJson(string Session, string Symbol, IEnumerable<TicketOrderJson> Orders);

    private sealed record TicketOrderJson(
        long Number, string? Order, string Symbol, [AllowedValues("buy", "sell")] string Side, long Quantity, string Price,
        [AllowedValues("pending", "resting", "filled", "cancelled", "rejected")] string State, string? Cause,
        IEnumerable<TicketFill> Fills);
}
