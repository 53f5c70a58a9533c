using Exchange.Actors.Telemetry;
using Exchange.Actors.Time;
using Serilog;
using Serilog.Events;

namespace Exchange.Node.Server.Telemetry;

/// <summary>The alerts that one node has raised, one for each kind and subject. Any thread may use it.</summary>
/// <param name="elapsed">Real time, by which an alert for events expires.</param>
internal sealed class AlertBoard(IClock clock, IClock elapsed, TimeSpan window)
{
    public const int MaxAlerts = 1_000;
    public const string LogLine = "Alert {Kind} for {Subject}: {Text}";

    private readonly Lock _lock = new();
    private readonly Dictionary<(AlertKind Kind, string Subject), (Alert Alert, Timestamp Ends)> _alerts = [];

    public Alert[] All
    {
        get
        {
            var (now, today) = (elapsed.Now, TradingDay.Start(TradingDay.Of(clock.Now)));
            lock (_lock)
                return [.. _alerts.Values.Where(each => each.Ends > now || each.Alert.Last >= today).Select(each => each.Alert with { IsActive = each.Ends > now })];
        }
    }

    public static string Severity(AlertKind kind) => kind >= AlertKind.SilentFeed ? "critical" : "warning";

    /// <summary>Several nodes' alerts as one list, the most pressing first.</summary>
    public static IEnumerable<Alert> Merge(IEnumerable<Alert> alerts) => alerts.GroupBy(alert => (alert.Kind, alert.Subject))
        .Select(same => same.MaxBy(alert => (alert.IsActive, alert.Last))! with { Count = same.Sum(alert => alert.Count), First = same.Min(alert => alert.First) })
        .OrderByDescending(alert => (alert.IsActive, alert.IsCritical, alert.Last)).ThenBy(alert => alert.Kind).ThenBy(alert => alert.Subject, StringComparer.Ordinal)
        .Take(MaxAlerts);

    public bool IsActive(AlertKind kind, string subject)
    {
        lock (_lock)
            return _alerts.TryGetValue((kind, subject), out var known) && known.Ends > elapsed.Now;
    }

    /// <summary>Raises an alert for events. It stays active until the window has passed without another event.</summary>
    public void Raise(AlertKind kind, string subject, string text, long count)
    {
        lock (_lock)
            Put(kind, subject, text, count, elapsed.Now + window);
    }

    /// <summary>Sets all the conditions of a kind that hold now, and ends the rest. Each onset counts once.</summary>
    public void Hold(AlertKind kind, IEnumerable<(string Subject, string Text)> holding)
    {
        var texts = holding.DistinctBy(each => each.Subject).ToDictionary();
        lock (_lock)
        {
            foreach (var (key, ended) in _alerts.Where(each => each.Key.Kind == kind && !texts.ContainsKey(each.Key.Subject)).ToArray())
                _alerts[key] = (ended.Alert, default);
            foreach (var (subject, text) in texts)
                Put(kind, subject, text, IsActive(kind, subject) ? 0 : 1, Timestamp.Never);
        }
    }

    private void Put(AlertKind kind, string subject, string text, long count, Timestamp ends)
    {
        var (now, wasActive) = (clock.Now, IsActive(kind, subject));
        var alert = new Alert(kind, subject, text, count, now, now, IsActive: true);
        if (!_alerts.TryGetValue((kind, subject), out var known) && !MakeRoomFor(alert))
            return;
        if (known.Alert is { } earlier && (wasActive || TradingDay.Of(earlier.Last) == TradingDay.Of(now)))
            alert = alert with { Count = earlier.Count + count, First = earlier.First };
        _alerts[(kind, subject)] = (alert, ends);
        if (!wasActive)
            Log.Write(alert.IsCritical ? LogEventLevel.Error : LogEventLevel.Warning, LogLine, JsonText.Word(kind), subject, text);
    }

    // Only a graver alert evicts an active one. Otherwise two would evict each other, and be logged as new each time.
    private bool MakeRoomFor(Alert alert)
    {
        if (_alerts.Count < MaxAlerts)
            return true;
        var now = elapsed.Now;
        var (key, least) = _alerts.MinBy(each => (each.Value.Ends > now, each.Value.Alert.IsCritical, each.Value.Alert.Last));
        return (least.Ends <= now || (alert.IsCritical && !least.Alert.IsCritical)) && _alerts.Remove(key);
    }
}
