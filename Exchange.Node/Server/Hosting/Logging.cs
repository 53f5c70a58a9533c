using Exchange.Node.Server.Telemetry;
using Serilog;
using Serilog.Core;
using Serilog.Events;

namespace Exchange.Node.Server.Hosting;

/// <summary>The process's log. It never has a line for each order, and never a secret.</summary>
internal static class Logging
{
    /// <summary>Commands that have results of their own to show leave this at warnings.</summary>
    public static LoggingLevelSwitch Level { get; } = new(LogEventLevel.Warning);

    public static LogLines Lines { get; } = new();

    /// <summary>The demo's simulated members raise alerts, which would be written across its screen.</summary>
    public static bool HasAlerts { get; set; } = true;

    // An override replaces the level, so the filter is what keeps Akka's warnings out of a log of errors.
    public static void ToStandardError() => Log.Logger = new LoggerConfiguration()
        .MinimumLevel.ControlledBy(Level)
        .MinimumLevel.Override("Microsoft", LogEventLevel.Error)
        .MinimumLevel.Override("Akka", LogEventLevel.Warning)
        .Filter.ByIncludingOnly(logEvent => logEvent.Level >= Level.MinimumLevel && (HasAlerts || logEvent.MessageTemplate.Text != AlertBoard.LogLine))
        .Filter.With<RepeatFilter>()
        .WriteTo.Console(Lines, standardErrorFromLevel: LogEventLevel.Verbose)
        .CreateLogger();
}
