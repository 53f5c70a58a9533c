using System.ComponentModel.DataAnnotations;
using Exchange.Actors.Hosting;
using Exchange.Actors.Telemetry;
using Exchange.Actors.Time;
using Exchange.Node.Server.Telemetry;

namespace Exchange.Node.Server.Admin;

/// <summary>What needs an operator's attention. The nodes themselves are asked, so it works without the database.</summary>
internal sealed class AlertVerbs(ClusterNodes cluster) : VerbGroup<AlertVerbs>
{
    public static Verb[] All { get; } =
    [
        Listing("alerts", "List today's alerts, the active and critical ones first.", [],
            (verbs, request) => verbs.AlertsAsync(request))
            with { Shown = ["active", "severity", "kind", "subject", "count", "last", "text"] },
    ];

    private async Task<IEnumerable<AlertJson>> AlertsAsync(Request request)
    {
        var nodes = await cluster.AskMonitorsAsync<NodeAlerts>(new GetAlerts(), request.Stop);
        return AlertBoard.Merge(nodes.SelectMany(node => node?.Alerts ?? [])).Select(alert => new AlertJson(
            JsonText.Word(alert.Kind), AlertBoard.Severity(alert.Kind), alert.Subject, alert.Text, alert.Count,
            VenueTime.WithOffset(alert.First), VenueTime.WithOffset(alert.Last), alert.IsActive));
    }

    private sealed record AlertJson(
        string Kind, [AllowedValues("warning", "critical")] string Severity, string Subject, string Text, long Count,
        DateTimeOffset First, DateTimeOffset Last, bool Active);
}
