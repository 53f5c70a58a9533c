using Serilog.Core;
using Serilog.Events;

namespace Exchange.Node.Server.Hosting;

/// <summary>
/// Limits repeated warnings, for each message template in every five seconds. A retry is logged once for each of the
/// first ten actors, since all of them retry while a node or the database is down. A line about a connection, which
/// anybody can cause, is logged a hundred times. Akka's own lines are logged once, and its routine ones are dropped.
/// </summary>
internal sealed class RepeatFilter : ILogEventFilter
{
    public const int LinesAboutConnections = 100;
    public const int ActorsNamed = 10;

    private const int MaxKinds = 1_000;

    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(5);

    // In these lines, the first argument names the actor or session. A member's engine may reject every report that it is sent.
    private static readonly string[] Repeated = ["the journal", "will try again", "rejected one of our messages"];

    private static readonly string[] AboutConnections = ["connection from", "accept a connection", "Refused a logon", "the demo's password"];

    private static readonly string[] Routine =
    [
        "Requested shard homes", "Trying to register to coordinator", "No coordinator found to register", "buffered messages to shard", "Couldn't join seed nodes",
        "Association with remote system", "Disassociated", "Scheduled sending of heartbeat was delayed", "heartbeat interval is growing too large", "Heartbeat interval is growing too large",
        "unable to update a distributed state", "Half-close failed",

        // The node logs these cluster events itself.
        "as UNREACHABLE", "SBR took decision", "Tried to associate with unreachable", "Detected unreachable", "Handshake timed out", "this member has been downed",
    ];

    private readonly Dictionary<string, (DateTimeOffset Since, List<string?> Subjects)> _shown = [];

    public bool IsEnabled(LogEvent logEvent)
    {
        if (logEvent.Level < LogEventLevel.Warning)
            return true;
        string template = logEvent.MessageTemplate.Text;
        bool Says(string[] any) => any.Any(words => template.Contains(words, StringComparison.Ordinal));
        bool isAkkas = logEvent.Properties.GetValueOrDefault("SourceContext") is ScalarValue { Value: string source } && source.StartsWith("Akka", StringComparison.Ordinal);
        if (isAkkas)
            return !Says(Routine) && HasRoom(logEvent, most: 1);
        if (Says(AboutConnections))
            return HasRoom(logEvent, LinesAboutConnections);
        return !Says(Repeated) || HasRoom(logEvent, ActorsNamed, onceFor: logEvent.Properties.GetValueOrDefault("0")?.ToString() ?? "");
    }

    private bool HasRoom(LogEvent logEvent, int most, string? onceFor = null)
    {
        var (template, now) = (logEvent.MessageTemplate.Text, logEvent.Timestamp);
        lock (_shown)
        {
            if (_shown.Count >= MaxKinds)
                _shown.Clear();
            if (!_shown.TryGetValue(template, out var shown) || (now - shown.Since).Duration() >= Interval)
                shown = _shown[template] = (now, []);
            if (shown.Subjects.Count >= most || (onceFor is not null && shown.Subjects.Contains(onceFor)))
                return false;
            shown.Subjects.Add(onceFor);
            return true;
        }
    }
}
