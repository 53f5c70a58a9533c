using System.Net;
using System.Text.Json;
using Exchange.Node.Server.Hosting;
using Serilog.Events;
using Serilog.Parsing;
using static Exchange.Tests.Support.FixText;

namespace Exchange.Tests.Server.Telemetry;

public sealed class LogTests
{
    private const string Forged = "2026-03-02T09:00:00.000Z INF Forged";
    private const string Token = "operator-secret-0123456789";

    [SkippableTheory]
    [InlineData("text")]
    [InlineData("json")]
    public async Task A_node_logs_an_alert_once_and_no_order_secret_or_line_of_a_members_making(string format)
    {
        await using var node = new NodeProcess { Arguments = { "--log-format", format } };
        (node.Environment["EXCHANGE_ADMIN_TOKEN"], node.Environment["EXCHANGE_CONFIG"]) = (Token, WatchedTest.Quick);
        await node.StartAsync();
        Task<(int Exit, string Output, string Error)> AdminAsync(string token, params string[] words) =>
            ExchangeCli.AdminAsync(new Uri($"http://127.0.0.1:{node.HttpPort}"), token, words);
        RawFix Connect(string session, string password) => new RawFix(() => new IPEndPoint(IPAddress.Loopback, node.FixPort), session, password).Connect();
        using RawFix a = Connect("A-FIX", "test-a"), wrong = Connect("B-FIX", "wrong-secret"), stranger = Connect($"X\n{Forged}", "stranger-secret");

        await wrong.AskAsync(wrong.Logon("141=Y"), "35=5");
        stranger.Send(stranger.Logon());
        await stranger.ExpectClosedAsync();
        await a.AskAsync(a.Logon(), "35=A");
        for (int round = 0; round < 100; round++)
        {
            a.Send(Buy($"11=a{round}|38=1|44=10"), Buy($"11=b{round}|38=1|44=20"), $"35=j|45=1|372=8|380=0|58=no\n{Forged}", $"35=3|45=1|58=no\n{Forged}");
            await a.ExpectAsync("150=0", "150=8");
        }
        await Wait.UntilAsync(async () => (await AdminAsync(Token, "alerts", "--json")).Output.Contains("\"count\":100", StringComparison.Ordinal));
        Assert.Equal(0, (await AdminAsync(Token, "change-session", "B-FIX", "password=new-secret", "--reason", "Drill")).Exit);
        Assert.Equal(1, (await AdminAsync("unknown-secret-0123456789", "status")).Exit);
        await a.AskAsync($"35=5|58=bye\r\n{Forged}\u001b[2J", "35=5");
        Assert.Equal(0, await node.TerminateAsync());

        string log = node.Process.Error;
        string[] lines = log.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Assert.True(lines.Length < 30, log);
        Assert.DoesNotMatch("secret|test-[abc]|pbkdf2|\u001b", log + node.Process.Output);
        Assert.DoesNotContain(lines, line => line.StartsWith(Forged, StringComparison.Ordinal));
        string[] messages = [.. lines.Select(line => format == "json" ? JsonElement.Parse(line).GetProperty("message").GetString() : line[29..])];
        Assert.Single(messages, message => message.StartsWith("Alert collar-rejects for A-FIX: ", StringComparison.Ordinal));
        Assert.Contains("Session A-FIX logged on", messages);
    }

    [SkippableFact]
    public async Task The_databases_password_is_in_no_line_when_it_cannot_be_reached_and_the_level_leaves_lesser_lines_out()
    {
        await using var server = await PostgresServer.StartAsync();
        await using var node = new NodeProcess { Arguments = { "--log-format", "json", "--log-level", "error", "--seed", "" } };
        node.Arguments[^1] = $"127.0.0.1:{node.ClusterPort}";
        node.Environment["EXCHANGE_DB"] = $"{server.Connection};Password=database-secret";
        await node.StartAsync();

        await server.CrashAsync();
        await Wait.UntilAsync(() => node.Process.Error.Contains("does not answer", StringComparison.Ordinal)
            && node.Process.Error.Contains("journal-failing", StringComparison.Ordinal));
        await node.KillAsync();

        Assert.DoesNotContain("database-secret", node.Process.Error + node.Process.Output);
        Assert.All(node.Process.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries),
            line => Assert.Equal("error", JsonElement.Parse(line).GetProperty("level").GetString()));
    }

    [Fact]
    public async Task The_demo_logs_as_it_is_told()
    {
        await using var demo = ChildProcess.Exchange(
            "demo --seconds 1 --fix-port 0 --atp-port 0 --http-port 0 --replay-port 0 --log-format json --log-level information".Split(' '));

        Assert.Equal(0, await demo.ExitAsync());
        var events = demo.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonElement.Parse(line));
        Assert.Contains("Session MAKER1 logged on", events.Select(each => each.GetProperty("message").GetString()));
    }

    [Theory]
    [InlineData("Refused a connection from {Peer}: {Cause}", RepeatFilter.LinesAboutConnections)]
    [InlineData("Refused a logon as {Session} from {Peer}: {Cause}", RepeatFilter.LinesAboutConnections)]
    [InlineData("Closed the connection from {Peer}: the journal cannot give what it asked for", RepeatFilter.LinesAboutConnections)]
    [InlineData("Could not write to the journal", 1)]
    [InlineData("Alert {Kind} for {Subject}: {Text}", 500)]
    public void Lines_that_strangers_or_retries_cause_are_limited_in_each_five_seconds(string template, int shown)
    {
        var filter = new RepeatFilter();
        int Shown(int second) => Enumerable.Range(0, 500).Count(_ => filter.IsEnabled(
            new LogEvent(DateTimeOffset.UnixEpoch.AddSeconds(second), LogEventLevel.Warning, null, new MessageTemplateParser().Parse(template), [])));

        // The last is a clock that has stepped back.
        Assert.Equal([shown, shown, shown], [Shown(100), Shown(105), Shown(0)]);
    }

    [Theory]
    [InlineData("{0} could not write row {1} and will recover from the journal: {2}")]
    [InlineData("The snapshot of {0} at row {1} is set aside because {2}; the journal has all that it held")]
    [InlineData("{0} could not measure presence, and will try again: {1}")]
    [InlineData("{0} rejected one of our messages in its message {1}")]
    public void An_actor_that_repeats_itself_hides_no_other_and_only_the_first_few_are_named(string template)
    {
        var filter = new RepeatFilter();
        bool IsShown(string actor, int second) => filter.IsEnabled(new LogEvent(
            DateTimeOffset.UnixEpoch.AddSeconds(second), LogEventLevel.Warning, null, new MessageTemplateParser().Parse(template), [new("0", new ScalarValue(actor))]));

        Assert.Equal(1, Enumerable.Range(0, 500).Count(_ => IsShown("feed-0", 0)));
        Assert.Equal(1, Enumerable.Range(0, 500).Count(_ => IsShown("session-1", 1)));
        Assert.Equal(RepeatFilter.ActorsNamed - 2, Enumerable.Range(0, 500).Count(book => IsShown($"book-{book}", 4)));
        Assert.True(IsShown("feed-0", 5));
    }

    [Fact]
    public void Line_breaks_and_control_characters_stay_inside_their_event()
    {
        const string Hostile = $"é\r\n{Forged}\u001b\u0085\u2028\u202e";
        var logEvent = new LogEvent(
            DateTimeOffset.UnixEpoch, LogEventLevel.Warning, new IOException($"bad\n{Forged}"),
            new MessageTemplateParser().Parse("Said {Text}"), [new("Text", new ScalarValue(Hostile))]);
        string[] Lines(LogFormat format)
        {
            using var output = new StringWriter();
            new LogLines { As = format }.Format(logEvent, output);
            return output.ToString().TrimEnd().Split(Environment.NewLine);
        }

        Assert.Equal($@"1970-01-01T00:00:00.000Z WRN Said é\u000d\u000a{Forged}\u001b\u0085\u2028\u202e", Lines(LogFormat.Text)[0]);
        Assert.All(Lines(LogFormat.Text)[1..], line => Assert.StartsWith("    | ", line));
        var json = JsonElement.Parse(Assert.Single(Lines(LogFormat.Json)));
        Assert.Equal(($"Said {Hostile}", Hostile), (json.GetProperty("message").GetString(), json.GetProperty("fields").GetProperty("text").GetString()));
        Assert.Contains("IOException: bad", json.GetProperty("exception").GetString());
    }

    [Theory]
    [InlineData("node --venue v --data d --log-format xml")]
    [InlineData("demo --log-level loud")]
    public async Task An_unknown_format_or_level_is_refused(string words)
    {
        var (exit, _, error) = await ExchangeCli.RunAsync(words.Split(' '));

        Assert.Equal(2, exit);
        Assert.Contains($"'{words.Split(' ')[^1]}' not recognized", error);
    }
}
