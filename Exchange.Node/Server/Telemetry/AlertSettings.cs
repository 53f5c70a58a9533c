using Akka.Configuration;
using Exchange.Node.BackOffice.Reports;

namespace Exchange.Node.Server.Telemetry;

/// <summary>The <c>exchange.alerts</c> section of akka.hocon.</summary>
internal sealed record AlertSettings(
    TimeSpan CheckEvery, TimeSpan Window, TimeSpan LostNodeFor, long CollarRejects, long SelfTrades, long SelfTradesPrevented, RatioLimits Ratios)
{
    /// <param name="settings">The <c>exchange</c> section.</param>
    /// <exception cref="CommandException">Names the setting at fault.</exception>
    public static AlertSettings From(Config settings)
    {
        T Read<T>(string name, Func<string, T> read, Func<T, bool> isSound, string rule)
        {
            try
            {
                if (read($"alerts.{name}") is var value && isSound(value))
                    return value;
            }
            catch (Exception failure) when (failure is FormatException or OverflowException or ArgumentException)
            {
            }
            throw CommandException.BadInput($"exchange.alerts.{name} must be {rule}.");
        }
        TimeSpan Span(string name) => Read(name, path => settings.GetTimeSpan(path), span => span.TotalMilliseconds >= 10 && span.TotalHours <= 24, "a time from 10ms to 24h");
        long Number(string name, long least) =>
            Read(name, path => settings.GetLong(path), number => number >= least && number <= int.MaxValue, $"a whole number from {least} to {int.MaxValue}");
        return new AlertSettings(
            Span("check-every"), Span("window"), Span("lost-node-for"), Number("collar-rejects", 1), Number("self-trades", 1), Number("self-trades-prevented", 1),
            new RatioLimits(Number("max-ratio-by-number", 0), Number("max-ratio-by-volume", 0)));
    }
}
