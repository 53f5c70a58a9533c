using System.Data.Common;
using System.Net;
using Exchange.Actors.Hosting;
using Exchange.Actors.Journal;
using Exchange.Actors.Time;
using Exchange.Node.BackOffice.Reports;
using Exchange.Node.VenueFiles;

namespace Exchange.Node.Server.Admin;

/// <summary>The venue's order records: what members' short codes stand for, and what became of an order.</summary>
internal sealed class RecordVerbs(VenueClient venue, Database database) : VerbGroup<RecordVerbs>
{
    public static Verb[] All { get; } =
    [
        Action("upload-short-codes", "Record what a member's short codes stand for.",
            [new("member", "The member's code.", FieldForm.Argument), new("file", "CSV: short_code, type, long_code, valid_from, valid_to.", FieldForm.File)],
            (verbs, request) => verbs.UploadAsync(request)),
        Listing("order", "Show an order's whole history, on whatever day it was entered.",
            [new("order", "Its id, as in FIX tag 37.", FieldForm.Argument)], (verbs, request) => verbs.OrderAsync(request)),
    ];

    private async Task<object?> UploadAsync(Request request)
    {
        string code = request.Row["member"];
        if (!(await venue.MembersAsync(request.Stop)).Members.Any(state => state.Member.Code == code))
            throw Request.NotFound("member", code);
        var (mappings, faults) = ShortCodeRows.Parse(request.FileText("file"));
        return faults.Length > 0 ? throw ApiException.BadInput(faults) : new MapShortCodes(code, mappings);
    }

    private async Task<OrderHistoryJson> OrderAsync(Request request)
    {
        var id = new OrderId(request.Row.Whole("order", 1, 999_999_999_999_999_999) ?? 0);
        request.Check();
        var history = await database.LookUps.RunAsync(() => Read(request, id), request.Stop)
            ?? throw new ApiException(HttpStatusCode.NotFound, $"There is no order {id}.");
        await database.OnDiskAsync().WaitAsync(request.Stop);
        var session = Array.Find((await venue.MembersAsync(request.Stop)).Sessions, state => state.Id == id.Session)?.Session;
        string? symbol = history.Book is { } book
            ? venue.Directory.Find(new InstrumentId(book.Number))?.Umtf ?? $"instrument {book.Number}"
            : null;
        return new OrderHistoryJson(
            id.ToString(), session?.Member, session?.Name, symbol, Words.Of(history.Book?.Kind), Words.Of(history.Side),
            history.StepsLeftOut, history.Steps.Select(step => new OrderStepJson(
                VenueTime.WithOffset(step.Time), step.Event, step.ClientId, step.Quantity?.Shares, step.Price?.ToDecimal(),
                step.Leaves?.Shares, step.Trade?.Value, step.Detail)));
    }

    private OrderHistory? Read(Request request, OrderId id)
    {
        try
        {
            using var connection = database.Connect();
            return OrderHistory.Read(connection, id, request.Stop);
        }
        catch (Exception fault) when (fault is DbException or JournalFormatException)
        {
            throw ApiException.Unavailable($"The journal cannot be read: {fault.Message.TrimEnd('.')}.");
        }
    }

    private sealed record OrderHistoryJson(
        string Order, string? Member, string? Session, string? Symbol, string? Book, string? Side, long StepsLeftOut,
        IEnumerable<OrderStepJson> Steps);

    private sealed record OrderStepJson(
        DateTimeOffset Time, string Event, string? ClientId, long? Quantity, decimal? Price, long? Leaves, long? Trade,
        string? Detail);
}
