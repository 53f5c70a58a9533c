using static Exchange.Tests.Cli.Processes.QuickFixMember;

namespace Exchange.Tests.Cli.Processes;

/// <summary>A FIX engine that shares no code with ours, against a real node.</summary>
public class IndependentEngineTests
{
    private const string Buy = "21=1|55=ALPHp|54=1|40=2";
    private const string Sell = "21=1|55=ALPHp|54=2|40=2";
    private const string Parties = "453=2|448=1001|447=P|452=3|2376=24|448=2002|447=P|452=12|2376=22";

    [SkippableFact]
    public async Task After_a_kill_a_member_has_its_numbers_its_reports_and_its_place_in_the_queue()
    {
        using var folder = new TempFolder();
        string engine = await CompileAsync(folder);
        await using var node = new NodeProcess();
        await node.StartAsync();
        await using var a = Start(engine, folder, node.FixPort, "A-FIX", "test-a");
        await using var b = Start(engine, folder, node.FixPort, "B-FIX", "test-b");
        await Task.WhenAll(a.AwaitAsync("logged-on"), b.AwaitAsync("logged-on"));

        // The first bid grows and so goes to the back: the queue is not in the order of entry.
        a.Send($"35=D|11=a1|{Buy}|38=100|44=10|47=A|{Parties}");
        a.Send($"35=D|11=a2|{Buy}|38=100|44=10");
        a.Send($"35=D|11=a3|{Buy}|38=100|44=10");
        a.Send($"35=G|11=a4|41=a1|{Buy}|38=150|44=10");
        await ExpectAsync(a, "11=a1|150=0|32=0|151=100", "11=a2|150=0|32=0|151=100", "11=a3|150=0|32=0|151=100", "11=a4|150=5|32=0|151=150");
        b.Send($"35=D|11=b1|{Sell}|38=30|44=10");
        b.Send($"35=D|11=b2|{Sell}|38=40|44=10.1");
        await ExpectAsync(b, "11=b1|150=0|32=0|151=30", "11=b1|150=2|32=30|151=0", "11=b2|150=0|32=0|151=40");
        await ExpectAsync(a, "11=a2|150=1|32=30|151=70");

        // B is away when its offer is taken.
        b.Tell("logout");
        await b.AwaitAsync("logged-off");
        a.Send($"35=D|11=a5|{Buy}|38=40|44=10.1|59=3");
        await ExpectAsync(a, "11=a5|150=0|32=0|151=40", "11=a5|150=2|32=40|151=0");
        string[] told = [.. a.Received.Where(IsReport)];

        a.Tell("forget");
        await node.KillAsync();
        await node.StartAsync();

        // B's engine finds by itself that it has missed a fill. A's asks for the whole day.
        b.Tell("logon");
        await ExpectAsync(b, "11=b2|150=2|32=40|151=0");
        string[] resent = await a.ReportsAsync(told.Length);
        Assert.Equal(["34=1", $"34={told.Length + 2}"], a.Received.Where(message => Pick(message, 35) == "35=A").Select(logon => Pick(logon, 34, 141)));
        Assert.Equal(told.Select(Content), resent.Select(Content));
        Assert.Equal(told.Select(report => $"43=Y|122={Pick(report, 52)["52=".Length..]}"), resent.Select(report => Pick(report, 43, 122)));

        b.Send($"35=D|11=b3|{Sell}|38=200|44=10");
        await ExpectAsync(a, "11=a2|150=2|32=70|151=0", "11=a3|150=2|32=100|151=0", "11=a4|150=1|32=30|151=120");
        await ExpectAsync(b, "11=b3|150=0|32=0|151=200", "11=b3|150=1|32=70|151=130", "11=b3|150=1|32=100|151=30", "11=b3|150=2|32=30|151=0");
        Assert.DoesNotContain([.. a.Sent, .. a.Received, .. b.Sent, .. b.Received], message => Pick(message, 35) is "35=3" or "35=j");
    }

    private static async Task ExpectAsync(QuickFixMember member, params string[] expected) =>
        Assert.Equal(expected, (await member.ReportsAsync(expected.Length)).Select(report => Pick(report, 11, 150, 32, 151)));

    /// <summary>All that a resend must leave as it was, the sequence number included.</summary>
    private static string Content(string message) => string.Join('|', message.Split('|').Where(field => field.Split('=')[0] is not ("9" or "10" or "43" or "52" or "122")));
}
