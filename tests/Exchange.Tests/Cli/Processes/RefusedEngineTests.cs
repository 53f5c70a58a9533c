using Exchange.Tests.Server.Admin;
using static Exchange.Tests.Cli.Processes.QuickFixMember;
using static Exchange.Tests.Support.FixText;

namespace Exchange.Tests.Cli.Processes;

/// <summary>C++ QuickFIX counts any Logout as the message that it is due. No refused logon may cost it a report.</summary>
public sealed class RefusedEngineTests : AdminTest
{
    private const string Bid = "21=1|55=ALPHp|54=1|40=2|38=10|44=10";

    [SkippableFact]
    public async Task An_engine_that_is_refused_for_any_cause_still_gets_every_fill()
    {
        using var folder = new TempFolder();
        string program = await CompileAsync(folder);
        var b = await (await Venue.StartAsync()).LogOnAsync("B-FIX");
        await using var a = Start(program, folder, Venue.Node.Fix.Port, "A-FIX", "test-a");
        await a.AwaitAsync("logged-on");

        async Task LeaveAsync()
        {
            a.Tell("logout");
            await a.AwaitAsync("logged-off");
        }
        async Task FillWhileAwayAsync(string id)
        {
            a.Send($"35=D|11={id}|{Bid}");
            await ExpectAsync(a, $"11={id}|150=0");
            await LeaveAsync();
            await b.AskAsync(Sell($"11={id}|38=10|44=10"), "150=0", "150=2");
            await Venue.SettleAsync();
        }

        // With nothing waiting, the Logout has the number that the engine is due.
        await LeaveAsync();
        await DoAsync("kill A");
        a.Tell("logon");
        await Wait.UntilAsync(() => a.Received.Any(told => Pick(told, 35, 34, 58) == "35=5|34=3|58=the member has been killed"));
        await DoAsync("reinstate A");
        await a.AwaitAsync("logged-on");

        await FillWhileAwayAsync("password");
        a.Tell("password wrong");
        await RefusedAsync(a, "Password (554) is missing or wrong");
        a.Tell("password test-a");
        await Venue.PassAsync(3);
        await ExpectAsync(a, "11=password|150=2");

        await FillWhileAwayAsync("killed");
        await DoAsync("kill --session A-FIX");
        await RefusedAsync(a, "the session has been killed");
        await DoAsync("reinstate --session A-FIX");
        await ExpectAsync(a, "11=killed|150=2");

        await FillWhileAwayAsync("twice");
        var other = Venue.Connect("A-FIX");
        other.Next = new FixMessage(a.Sent.Last()).Number + 1;
        await other.AskAsync(other.Logon(), "35=A");
        await RefusedAsync(a, "the session is logged on already");
        await other.DropAsync();
        await ExpectAsync(a, "11=twice|150=2");
        await LeaveAsync();

        // B's order expires overnight, and its engine starts the next day too early.
        await b.AskAsync(Buy("11=night|38=1|44=9|59=6|126=20260302-22:00:00"), "150=0");
        await Venue.GoToAsync("03-03 07:00");
        await using var early = Start(program, folder, Venue.Node.Fix.Port, "B-FIX", "test-b");
        await RefusedAsync(early, "connectivity is closed");
        await Venue.GoToAsync("03-03 07:15");
        await ExpectAsync(early, "11=night|150=C");
    }

    private async Task RefusedAsync(QuickFixMember member, string cause)
    {
        member.Tell("logon");
        await Wait.UntilAsync(async () =>
            (await ListAsync("logons", "cause")).Any(row => row.StartsWith(cause, StringComparison.Ordinal)));
    }

    private static async Task ExpectAsync(QuickFixMember member, string report) =>
        Assert.Equal(report, Pick((await member.ReportsAsync(1))[0], 11, 150));
}
