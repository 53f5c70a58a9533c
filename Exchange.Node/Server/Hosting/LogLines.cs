using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Serilog.Events;
using Serilog.Formatting;
using Serilog.Formatting.Display;

namespace Exchange.Node.Server.Hosting;

internal enum LogFormat
{
    Text,
    Json,
}

/// <summary>Writes log events so that nothing in one, such as a member's text, can start a line of its own or steer a terminal.</summary>
internal sealed class LogLines : ITextFormatter
{
    private static readonly MessageTemplateTextFormatter Message = new("{Message:lj}", CultureInfo.InvariantCulture);
    private static readonly MessageTemplateTextFormatter Level = new("{Level:u3}", CultureInfo.InvariantCulture);

    public LogFormat As { get; set; }

    public void Format(LogEvent logEvent, TextWriter output)
    {
        string time = logEvent.Timestamp.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss.fff'Z'", CultureInfo.InvariantCulture);
        if (As == LogFormat.Json)
        {
            output.WriteLine(Json(logEvent, time));
            return;
        }
        output.WriteLine($"{time} {Render(Level, logEvent)} {Escape(Render(Message, logEvent))}");
        foreach (string line in logEvent.Exception?.ToString().Split(Environment.NewLine) ?? [])
            output.WriteLine($"    | {Escape(line)}");
    }

    private static string Json(LogEvent logEvent, string time)
    {
        var (level, fields) = (logEvent.Level.ToString().ToLowerInvariant(), new JsonObject());
        var json = new JsonObject { ["time"] = time, ["level"] = level, ["message"] = Render(Message, logEvent) };
        if (logEvent.Exception is { } failure)
            json["exception"] = failure.ToString();
        foreach (var (name, value) in logEvent.Properties.Where(property => !char.IsDigit(property.Key[0])))
        {
            fields[JsonNamingPolicy.SnakeCaseLower.ConvertName(name)] =
                Convert.ToString(value is ScalarValue one ? one.Value : value, CultureInfo.InvariantCulture);
        }
        json["fields"] = fields;
        return json.ToJsonString();
    }

    private static string Render(MessageTemplateTextFormatter part, LogEvent logEvent)
    {
        using var text = new StringWriter(CultureInfo.InvariantCulture);
        part.Format(logEvent, text);
        return text.ToString();
    }

    private static string Escape(string text) => string.Concat(text.Select(c => Printable.IsUnseen(c) ? $"\\u{(int)c:x4}" : $"{c}"));
}
