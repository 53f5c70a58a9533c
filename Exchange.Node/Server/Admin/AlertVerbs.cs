using Exchange.Actors.Telemetry;
using Exchange.Actors.Time;
using Exchange.Node.Server.Telemetry;

namespace Exchange.Node.Server.Admin;

/// <summary>What needs an operator's attention. The nodes themselves are asked, so it works without the database.</summary>
internal static class AlertVerbs
{
    public static ListingVerb[] All { get; } =
    [
        new("alerts", "List today's alerts, the active and critical ones first.", [], AlertsAsync)
        {
            Shown = ["active", "severity", "kind", "subject", "count", "last", "text"],
        },
    ];

    private static async Task<object> AlertsAsync(Request request) =>
        AlertBoard.Merge((await request.Venue.Nodes.AskMonitorsAsync<NodeAlerts>(new GetAlerts(), request.Stop)).SelectMany(node => node?.Alerts ?? [])).Select(alert => new
        {
            Kind = JsonText.Word(alert.Kind),
            Severity = AlertBoard.Severity(alert.Kind),
            alert.Subject,
            alert.Text,
            alert.Count,
            First = VenueTime.WithOffset(alert.First),
            Last = VenueTime.WithOffset(alert.Last),
            Active = alert.IsActive,
        });
}
