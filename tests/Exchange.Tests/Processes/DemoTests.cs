using System.Globalization;
using System.Net.Sockets;
using System.Text;
using System.Text.RegularExpressions;

namespace Exchange.Tests.Processes;

public class DemoTests
{
    private static readonly string[] Demo = ["demo", "--fix-port", "0", "--http-port", "0"];

    [SkippableFact]
    public async Task The_demo_shows_trades_and_a_book_and_its_printed_messages_trade()
    {
        await using var demo = ChildProcess.Exchange([.. Demo, "--seconds", "300"]);
        var at = Regex.Match(await demo.ReadLineAsync(line => line.Contains("FIX 4.2 at")), @"at (127\.0\.0\.1):(\d+), SenderCompID (\S+), TargetCompID (\S+)").Groups;
        string logon = (await demo.ReadLineAsync(line => line.Contains("Logon"))).Split(' ')[^1];
        string order = (await demo.ReadLineAsync(line => line.Contains("Order"))).Split(' ')[^1];
        await demo.ReadLineAsync(line => Regex.IsMatch(line, @"^\d\d:\d\d:\d\d\.\d{3} trade \w+ \d+ @ [\d.]+ [A-Z]{3}$"));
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
        Assert.DoesNotContain('\e', demo.Output);
        Assert.Empty(Directory.GetFileSystemEntries(temporary.Path));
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
