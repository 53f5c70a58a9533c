using System.ComponentModel.DataAnnotations;
using Exchange.Actors.Hosting;
using Exchange.Actors.Telemetry;
using Exchange.Actors.Time;
using Exchange.Node.Server.Access;
using Exchange.Node.Server.Telemetry;
using Exchange.Node.VenueFiles;

namespace Exchange.Node.Server.Admin;

/// <summary>Why members cannot log on. The nodes themselves are asked, so it works without the database.</summary>
internal sealed class LogonVerbs(ClusterNodes cluster) : VerbGroup<LogonVerbs>
{
    private const int UsualRows = 50;

    public static Verb[] All { get; } =
    [
        Listing("logons", "List refused logons with their causes, newest first.",
            [
                new("session", "Only this session's.", FieldForm.OptionalArgument),
                new("limit", $"How many: {UsualRows} by default, at most {RefusedLogons.MaxRows}."),
            ], (verbs, request) => verbs.ListAsync(request))
            with { Shown = ["last", "protocol", "session", "address", "count", "cause"] },
    ];

    private async Task<IEnumerable<RefusedLogonJson>> ListAsync(Request request)
    {
        int limit = (int)(request.Row.Whole("limit", 1, RefusedLogons.MaxRows) ?? UsualRows);
        request.Check();
        var query = new GetRefusedLogons(request["session"], limit);
        var nodes = await cluster.AskMonitorsAsync<NodeRefusedLogons>(query, request.Stop);
        return RefusedLogons.Newest(nodes.SelectMany(node => node?.Logons ?? []), limit).Select(logon => new RefusedLogonJson(
            logon.Protocol, logon.Session, logon.Address, logon.Cause, logon.Count,
            VenueTime.WithOffset(logon.First), VenueTime.WithOffset(logon.Last), logon.Node));
    }

    private sealed record RefusedLogonJson(
        [AllowedValues("fix", "atp", "replay")] string Protocol, string? Session, string Address, string Cause, long Count,
        DateTimeOffset First, DateTimeOffset Last, string Node);
}
