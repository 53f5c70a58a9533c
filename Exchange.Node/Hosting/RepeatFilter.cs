using System.Collections.Concurrent;
using Serilog.Core;
using Serilog.Events;

namespace Exchange.Node.Hosting;

/// <summary>
/// While a node or the database is away, every actor retries several times a second and says so.
/// This lets one such line of each kind through in five seconds, and drops Akka's reports of waits that are part of every start and move.
/// </summary>
internal sealed class RepeatFilter : ILogEventFilter
{
    private const int MaxKinds = 1_000;

    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(5);

    // A member's engine may reject every report that it is sent.
    private static readonly string[] Repeated = ["the journal", "rejected one of our messages"];

    private static readonly string[] Routine =
    [
        "Requested shard homes", "Trying to register to coordinator", "No coordinator found to register", "buffered messages to shard", "Couldn't join seed nodes",
        "Association with remote system", "Disassociated", "Scheduled sending of heartbeat was delayed", "heartbeat interval is growing too large", "Heartbeat interval is growing too large",
        "unable to update a distributed state", "Half-close failed",

        // The node says these in its own words.
        "as UNREACHABLE", "SBR took decision", "Tried to associate with unreachable", "Detected unreachable", "Handshake timed out", "this member has been downed",
    ];

    private readonly ConcurrentDictionary<string, DateTimeOffset> _lastShown = new();

    public bool IsEnabled(LogEvent logEvent)
    {
        string template = logEvent.MessageTemplate.Text;
        bool isAkkas = logEvent.Properties.GetValueOrDefault("SourceContext") is ScalarValue { Value: string source } && source.StartsWith("Akka", StringComparison.Ordinal);
        if (logEvent.Level < LogEventLevel.Warning || !(isAkkas || Repeated.Any(words => template.Contains(words, StringComparison.Ordinal))))
            return true;
        if (Routine.Any(words => template.Contains(words, StringComparison.Ordinal)))
            return false;
        if (_lastShown.TryGetValue(template, out var shown) && logEvent.Timestamp - shown < Interval)
            return false;
        if (_lastShown.Count >= MaxKinds)
            _lastShown.Clear();
        _lastShown[template] = logEvent.Timestamp;
        return true;
    }
}
