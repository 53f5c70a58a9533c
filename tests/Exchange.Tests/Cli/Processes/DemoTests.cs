using System.Globalization;
using System.Net.Sockets;
using System.Text;
using System.Text.RegularExpressions;
using Exchange.Node.Cli;
using Exchange.Node.Server.Http;
using Exchange.Node.TestVenue.Demo;
using Exchange.Node.VenueFiles;

namespace Exchange.Tests.Cli.Processes;

public class DemoTests
{
    private static readonly string[] Demo = ["demo", "--fix-port", "0", "--atp-port", "0", "--http-port", "0", "--replay-port", "0"];

    [SkippableFact]
    public async Task The_demo_shows_trades_and_a_book_and_its_printed_messages_trade()
    {
        await using var demo = ChildProcess.Exchange([.. Demo, "--seconds", "300"]);
        var at = Regex.Match(await demo.ReadLineAsync(line => line.Contains("FIX 4.2 at")), @"at (127\.0\.0\.1):(\d+), SenderCompID (\S+), TargetCompID (\S+)").Groups;
        string logon = (await demo.ReadLineAsync(line => line.Contains("Logon"))).Split(' ', StringSplitOptions.RemoveEmptyEntries)[1];
        string order = (await demo.ReadLineAsync(line => line.Contains("Order"))).Split(' ')[^1];
        await demo.ReadLineAsync(line => Regex.IsMatch(line, @"^\d\d:\d\d:\d\d\.\d{3} trade \w+ \d+ @ [\d.]+ [A-Z]{3} lit( ALGO)?$"));
        await demo.ReadLineAsync(line => Regex.IsMatch(line, @"^ *(\d[\d,.]* *){6}$"));

        using var client = new TcpClient(at[1].Value, int.Parse(at[2].Value, CultureInfo.InvariantCulture)) { ReceiveTimeout = 60_000 };
        var wire = client.GetStream();
        wire.Write(Frame(logon, 1, at[3].Value, at[4].Value));
        Assert.Contains("|35=A|", Read(wire));
        wire.Write(Frame(order, 2, at[3].Value, at[4].Value));
        Assert.Contains("|150=0|", Read(wire));
        Assert.Matches(@"\|150=[12]\|", Read(wire));

        Assert.Equal(0, await demo.TerminateAsync());
    }

    [Fact]
    public async Task The_demo_stops_by_itself_and_leaves_nothing_behind()
    {
        using var temporary = new TempFolder();
        await using var demo = ChildProcess.Exchange([.. Demo, "--seconds", "1"], new Dictionary<string, string> { ["TMPDIR"] = temporary.Path });

        Assert.Equal((0, ""), (await demo.ExitAsync(), demo.Error));
        Assert.Contains("SenderCompID YOU", demo.Output);
        Assert.Matches(@"Console http://127\.0\.0\.1:\d+/#token=[0-9a-f]{32}\n", demo.Output);
        Assert.DoesNotContain('\e', demo.Output);
        Assert.Empty(Directory.GetFileSystemEntries(temporary.Path));
    }

    [Fact]
    public async Task A_fast_day_has_every_kind_of_trade_and_ends_with_a_summary_that_adds_up()
    {
        await using var demo = ChildProcess.Exchange([.. Demo, "--from", "17:10", "--speed", "600"]);

        Assert.Equal((0, ""), (await demo.ExitAsync(), demo.Error));
        var trades = Regex.Matches(demo.Output, @"trade (?<symbol>\w+) (?<shares>\d+) @ (?<price>[\d.]+) [A-Z]{3} (?<kind>\w+)").Select(match => match.Groups).ToArray();
        Assert.Equal(["AoD", "LIS", "MaC", "TWAP", "VWAP", "ice", "lit"], trades.Select(trade => trade["kind"].Value).Distinct().Order(StringComparer.Ordinal));
        Assert.Matches("VWAP BENC PRIC", demo.Output);
        Assert.DoesNotMatch("MAKER|BROKER", demo.Output);

        string[][] books = [["lit", "ice"], ["AoD"], ["LIS", "VWAP", "TWAP"], ["MaC"]];
        string[][] summary =
            [.. demo.Output.Split("The day in shares")[1].Split('\n')[2..8].Select(line => line.Replace(",", "").Split(' ', StringSplitOptions.RemoveEmptyEntries))];
        Assert.All(summary, row =>
        {
            var own = trades.Where(trade => trade["symbol"].Value == row[0]).ToLookup(trade => trade["kind"].Value);
            var shares = books.Select(kinds => kinds.SelectMany(kind => own[kind]).Sum(trade => long.Parse(trade["shares"].Value, CultureInfo.InvariantCulture)));
            Assert.Equal(shares, row[2..6].Select(cell => long.Parse(cell, CultureInfo.InvariantCulture)));
            Assert.Equal([row[6]], own["MaC"].Select(trade => trade["price"].Value).Distinct());
        });
    }

    [Fact]
    public async Task The_printed_admin_command_works_and_the_day_ends_whatever_the_visitor_halts_or_removes()
    {
        await using var demo = ChildProcess.Exchange([.. Demo, "--from", "17:00", "--speed", "150"]);
        string[] token = (await demo.ReadLineAsync(line => line.Contains("export "))).Split(' ')[^1].Split('=');
        string[] halt = (await demo.ReadLineAsync(line => line.Contains("exchange admin"))).Split(' ', StringSplitOptions.RemoveEmptyEntries)[1..];
        Assert.Equal(SharedToken.Variable, token[0]);
        using var folder = new TempFolder();
        string file = Path.Combine(folder.Path, "token");
        await File.WriteAllTextAsync(file, token[1]);

        // In this process, since starting another could take as long as what is left of the day.
        foreach (string[] command in (string[][])[halt, ["admin", "remove", "KELPl", .. halt[3..]]])
            Assert.Equal(CommandLine.Done, await CommandLine.RunAsync([.. command, "--token-file", file], TextWriter.Null, TextWriter.Null));

        Assert.Equal((0, ""), (await demo.ExitAsync(), demo.Error));
        Assert.Contains("Market at Close ended without a trade in LUNEp", demo.Output);
        Assert.DoesNotMatch(@"trade KELPl .* MaC", demo.Output);
        Assert.Matches(@"trade ZAHNd .* MaC", demo.Output);
    }

    [Theory]
    [InlineData("2026-06-10", "2026-06-10")]
    [InlineData("2026-04-06", "2026-04-01")] // Easter, and a half day in Stockholm before it.
    [InlineData("2020-01-01", "2026-01-30")]
    [InlineData("2040-07-01", "2027-12-29")]
    public void The_day_is_a_full_one_on_every_market_in_a_year_whose_holidays_are_known(string today, string expected)
    {
        using var folder = new TempFolder();
        StarterVenue.Write(folder.Path, _ => DemoMarket.Password);

        var day = new DemoDay(VenueFolder.Load(folder.Path), DateOnly.Parse(today, CultureInfo.InvariantCulture), new TimeOnly(9, 0), Pace.WholeDay);

        Assert.Equal(DateOnly.Parse(expected, CultureInfo.InvariantCulture), day.Date);
    }

    [Theory]
    [InlineData("--speed 601", "--speed must be a whole number from 1 to 600, not '601'.")]
    [InlineData("--from 17:31", "--from must be a time from 09:00 to 17:30, not '17:31'.")]
    [InlineData("--speed --symbol X", "--symbol must be one of LUNEp, ")]
    public async Task A_bad_option_is_named(string options, string expected)
    {
        using var error = new StringWriter();

        Assert.Equal(CommandLine.BadInput, await CommandLine.RunAsync([.. Demo, .. options.Split(' ')], TextWriter.Null, error));
        Assert.StartsWith(expected, error.ToString());
    }

    private static byte[] Frame(string printed, int number, string sender, string target)
    {
        string[] parts = printed.Split('|', 2);
        string body = FormattableString.Invariant($"{parts[0]}|34={number}|49={sender}|56={target}|52={DateTime.UtcNow:yyyyMMdd-HH:mm:ss}|{parts[1]}|");
        string text = $"8=FIX.4.2|9={body.Length}|{body}".Replace('|', '\x01');
        return Encoding.ASCII.GetBytes($"{text}10={text.Sum(c => c) % 256:D3}\x01");
    }

    private static string Read(NetworkStream wire)
    {
        string message = "";
        while (!Regex.IsMatch(message, @"\|10=\d{3}\|$"))
        {
            int next = wire.ReadByte();
            Assert.True(next >= 0, $"The connection was closed after '{message}'.");
            message += next == 1 ? '|' : (char)next;
        }
        return message;
    }
}
