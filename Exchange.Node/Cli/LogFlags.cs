using System.CommandLine;
using Exchange.Node.Server.Hosting;
using Serilog.Events;

namespace Exchange.Node.Cli;

/// <summary>How a command that runs a node logs.</summary>
internal sealed class LogFlags
{
    private readonly Option<string> _format = new("--log-format") { Description = "Of the log on standard error.", DefaultValueFactory = _ => "text" };
    private readonly Option<string> _level = new("--log-level") { Description = "The least that is logged." };

    public LogFlags(Command command, string usualLevel)
    {
        _level.DefaultValueFactory = _ => usualLevel;
        command.Add(_format.AcceptOnlyFromAmong("text", "json"));
        command.Add(_level.AcceptOnlyFromAmong("information", "warning", "error"));
    }

    public bool HasLevel(ParseResult parsed) => parsed.GetResult(_level) is { Implicit: false };

    public void Apply(ParseResult parsed)
    {
        Logging.Lines.As = Enum.Parse<LogFormat>(parsed.GetRequiredValue(_format), ignoreCase: true);
        Logging.Level.MinimumLevel = Enum.Parse<LogEventLevel>(parsed.GetRequiredValue(_level), ignoreCase: true);
    }
}
