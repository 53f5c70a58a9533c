using Serilog.Core;
using Serilog.Events;

namespace Exchange.Node.Hosting;

/// <summary>
/// While a node or the database is away, every actor retries several times a second and says so.
/// This lets one such line of each kind through in five seconds, and drops Akka's reports of waits that are part of every start and move.
/// Anybody can cause a line by connecting, so of those it lets a hundred of each kind through in that time.
/// </summary>
internal sealed class RepeatFilter : ILogEventFilter
{
    public const int LinesAboutConnections = 100;

    private const int MaxKinds = 1_000;

    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(5);

    // A member's engine may reject every report that it is sent.
    private static readonly string[] Repeated = ["the journal", "rejected one of our messages"];

    private static readonly string[] AboutConnections = ["connection from", "accept a connection", "Refused a logon", "the demo's password"];

    private static readonly string[] Routine =
    [
        "Requested shard homes", "Trying to register to coordinator", "No coordinator found to register", "buffered messages to shard", "Couldn't join seed nodes",
        "Association with remote system", "Disassociated", "Scheduled sending of heartbeat was delayed", "heartbeat interval is growing too large", "Heartbeat interval is growing too large",
        "unable to update a distributed state", "Half-close failed",

        // The node says these in its own words.
        "as UNREACHABLE", "SBR took decision", "Tried to associate with unreachable", "Detected unreachable", "Handshake timed out", "this member has been downed",
    ];

    private readonly Dictionary<string, (DateTimeOffset Since, int Lines)> _shown = [];

    public bool IsEnabled(LogEvent logEvent)
    {
        if (logEvent.Level < LogEventLevel.Warning)
            return true;
        string template = logEvent.MessageTemplate.Text;
        bool Says(string[] any) => any.Any(words => template.Contains(words, StringComparison.Ordinal));
        bool isAkkas = logEvent.Properties.GetValueOrDefault("SourceContext") is ScalarValue { Value: string source } && source.StartsWith("Akka", StringComparison.Ordinal);
        return isAkkas || Says(Repeated) ? !Says(Routine) && HasRoom(template, logEvent.Timestamp, 1)
            : !Says(AboutConnections) || HasRoom(template, logEvent.Timestamp, LinesAboutConnections);
    }

    private bool HasRoom(string template, DateTimeOffset now, int most)
    {
        lock (_shown)
        {
            if (!_shown.TryGetValue(template, out var shown) || (now - shown.Since).Duration() >= Interval)
                shown = (now, 0);
            if (shown.Lines >= most)
                return false;
            if (_shown.Count >= MaxKinds)
                _shown.Clear();
            _shown[template] = (shown.Since, shown.Lines + 1);
            return true;
        }
    }
}
