using System.Globalization;
using Serilog;
using Serilog.Core;
using Serilog.Events;

namespace Exchange.Node.Hosting;

/// <summary>The process's log. It never has a line for each order, and never a secret.</summary>
internal static class Logging
{
    /// <summary>Commands that have results of their own to show leave this at warnings.</summary>
    public static LoggingLevelSwitch Level { get; } = new(LogEventLevel.Warning);

    public static void ToStandardError() => Log.Logger = new LoggerConfiguration()
        .MinimumLevel.ControlledBy(Level)
        .MinimumLevel.Override("Microsoft", LogEventLevel.Error)
        .MinimumLevel.Override("Akka", LogEventLevel.Warning)
        .Filter.With<RepeatFilter>()
        .WriteTo.Console(
            outputTemplate: "{UtcTimestamp:yyyy-MM-dd'T'HH:mm:ss.fff'Z'} {Level:u3} {Message:lj}{NewLine}{Exception}",
            formatProvider: CultureInfo.InvariantCulture,
            standardErrorFromLevel: LogEventLevel.Verbose)
        .CreateLogger();
}
