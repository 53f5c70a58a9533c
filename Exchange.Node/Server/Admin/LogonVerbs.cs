using Exchange.Actors.Telemetry;
using Exchange.Actors.Time;
using Exchange.Node.Server.Access;
using Exchange.Node.Server.Telemetry;
using Exchange.Node.VenueFiles;

namespace Exchange.Node.Server.Admin;

/// <summary>Why members cannot log on. The nodes themselves are asked, so it works without the database.</summary>
internal static class LogonVerbs
{
    private const int UsualRows = 50;

    public static ListingVerb[] All { get; } =
    [
        new("logons", "List refused logons with their causes, newest first.",
            [
                new("session", "Only this session's.", FieldForm.OptionalArgument),
                new("limit", $"How many: {UsualRows} by default, at most {RefusedLogons.MaxRows}."),
            ],
            ListAsync)
        {
            Shown = ["last", "protocol", "session", "address", "count", "cause"],
        },
    ];

    private static async Task<object> ListAsync(Request request)
    {
        int limit = (int)(request.Row.Whole("limit", 1, RefusedLogons.MaxRows) ?? UsualRows);
        request.Check();
        var query = new GetRefusedLogons(request["session"], limit);
        var nodes = await request.Venue.Nodes.AskMonitorsAsync<NodeRefusedLogons>(query, request.Stop);
        return RefusedLogons.Newest(nodes.SelectMany(node => node?.Logons ?? []), limit).Select(logon => new
        {
            logon.Protocol,
            logon.Session,
            logon.Address,
            logon.Cause,
            logon.Count,
            First = VenueTime.WithOffset(logon.First),
            Last = VenueTime.WithOffset(logon.Last),
            logon.Node,
        });
    }
}
