using System.Data.Common;
using System.Net;
using Exchange.Actors.Journal;
using Exchange.Actors.Time;
using Exchange.Node.BackOffice.Reports;
using Exchange.Node.VenueFiles;

namespace Exchange.Node.Server.Admin;

/// <summary>The venue's order records: what members' short codes stand for, and what became of an order.</summary>
internal static class RecordVerbs
{
    public static Verb[] All { get; } =
    [
        new ActionVerb("upload-short-codes", "Record what a member's short codes stand for.",
            [new("member", "The member's code.", FieldForm.Argument), new("file", "CSV: short_code, type, long_code, valid_from, valid_to.", FieldForm.File)],
            UploadAsync),
        new ListingVerb("order", "Show an order's whole history, on whatever day it was entered.",
            [new("order", "Its id, as in FIX tag 37.", FieldForm.Argument)], OrderAsync),
    ];

    private static async Task<object?> UploadAsync(Request request)
    {
        string code = request.Row["member"];
        if (!(await request.MembersAsync()).Members.Any(state => state.Member.Code == code))
            throw Request.NotFound("member", code);
        var (mappings, faults) = ShortCodeRows.Parse(request.FileText("file"));
        return faults.Length > 0 ? throw ApiException.BadInput(faults) : new MapShortCodes(code, mappings);
    }

    private static async Task<object> OrderAsync(Request request)
    {
        var id = new OrderId(request.Row.Whole("order", 1, 999_999_999_999_999_999) ?? 0);
        request.Check();
        var history = await request.Venue.Database.LookUps.RunAsync(() => Read(request, id), request.Stop)
            ?? throw new ApiException(HttpStatusCode.NotFound, $"There is no order {id}.");
        await request.Venue.Database.OnDiskAsync().WaitAsync(request.Stop);
        var session = Array.Find((await request.MembersAsync()).Sessions, state => state.Id == id.Session)?.Session;
        return new
        {
            Order = id.ToString(),
            session?.Member,
            Session = session?.Name,
            Symbol = history.Book is { } book ? request.Venue.Client.Directory.Find(new InstrumentId(book.Number))?.Umtf ?? $"instrument {book.Number}" : null,
            Book = Words.Of(history.Book?.Kind),
            Side = Words.Of(history.Side),
            history.StepsLeftOut,
            Steps = history.Steps.Select(step => new
            {
                Time = VenueTime.WithOffset(step.Time),
                step.Event,
                step.ClientId,
                Quantity = step.Quantity?.Shares,
                Price = step.Price?.ToDecimal(),
                Leaves = step.Leaves?.Shares,
                Trade = step.Trade?.Value,
                step.Detail,
            }),
        };
    }

    private static OrderHistory? Read(Request request, OrderId id)
    {
        try
        {
            using var connection = request.Venue.Database.Connect();
            return OrderHistory.Read(connection, id, request.Stop);
        }
        catch (Exception fault) when (fault is DbException or JournalFormatException)
        {
            throw ApiException.Unavailable($"The journal cannot be read: {fault.Message.TrimEnd('.')}.");
        }
    }
}
