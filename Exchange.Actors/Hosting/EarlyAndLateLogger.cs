using Akka.Event;

namespace Exchange.Actors.Hosting;

/// <summary>Akka's logger while its system starts and stops. The stock one prints to standard output, which is for results only.</summary>
internal sealed class EarlyAndLateLogger : MinimalLogger
{
    protected override void Log(object message)
    {
        if (message is Error error)
            Serilog.Log.Error(error.Cause, "{Message}", error.Message);
    }
}
