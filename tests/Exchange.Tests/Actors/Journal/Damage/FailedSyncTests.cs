using System.Net;
using static Exchange.Tests.Support.FixText;

namespace Exchange.Tests.Actors.Journal.Damage;

/// <summary>The program on a disk that takes writes and then fails to sync them.</summary>
public sealed class FailedSyncTests : IDisposable
{
    private readonly TempFolder _folder = new();

    [SkippableFact]
    public async Task Nothing_is_said_to_be_written_when_its_sync_has_failed()
    {
        string[] launcher = await BuildLauncherAsync();
        await using var node = new NodeProcess { Launcher = launcher };
        async Task FailsAsync(string ending, string[] command, string cause)
        {
            FailSyncsOf(ending);
            await using var program = ChildProcess.Exchange(command, launcher: launcher);
            Assert.NotEqual(0, await program.ExitAsync());
            Assert.Matches($"{cause}.*Input/output error", program.Error);
        }

        FailSyncsOf("admin.token.new");
        Assert.Equal(1, await (await node.LaunchAsync()).ExitAsync());
        Assert.Contains("admin.token cannot be written: Input/output error", node.Process.Error);
        Assert.False(File.Exists(Path.Combine(node.Data, "admin.token")));

        FailSyncsOf("");
        await node.StartAsync();
        using var member = new RawFix(() => new IPEndPoint(IPAddress.Loopback, node.FixPort), "A-FIX", "test-a");
        await member.LogOnAgainAsync();
        FailSyncsOf("journal.db");
        int answered = await OrderUntilClosedAsync(member);
        Assert.Equal(1, await node.Process.ExitAsync());
        Assert.Contains("The journal's log could not be copied into journal.db: SQLite Error 10", node.Process.Error);
        Assert.InRange(Journals.Audit(node.Data).Counts.Orders, answered, answered + 1);

        string[] report = ["report", "--data", node.Data, "--date", "2026-03-02", "--out", _folder["reports"]];
        await FailsAsync(".tmp", report, "The reports cannot be written");
        Assert.Empty(Directory.GetFiles(_folder["reports"]));
        await FailsAsync("/reports", report, "The reports cannot be written");
        await FailsAsync("members.csv", ["init", "--venue", _folder["venue"]], "");
    }

    public void Dispose() => _folder.Dispose();

    // A checkpoint is due every few hundred writes.
    private static async Task<int> OrderUntilClosedAsync(RawFix member)
    {
        for (int order = 0; order < 5_000; order++)
        {
            member.Send(Buy($"11={order}|38=1|44=10"));
            if ((await member.ReceiveAsync())?[150] != "0")
                return order;
        }
        throw new InvalidOperationException("The node has traded on.");
    }

    private void FailSyncsOf(string ending) => _folder.Write("ending", ending);

    private async Task<string[]> BuildLauncherAsync()
    {
        Repo.Require(OperatingSystem.IsLinux() && File.Exists("/usr/bin/gcc"), "gcc for Linux is not installed");
        string source = Repo.PathOf("tests", "Exchange.Tests", "Actors", "Journal", "Damage", "failing-sync.c");
        await using var compiler = new ChildProcess("gcc", ["-shared", "-fPIC", "-o", _folder["failing-sync.so"], source]);
        Assert.True(await compiler.ExitAsync() == 0, compiler.Error);
        return ["env", $"LD_PRELOAD={_folder["failing-sync.so"]}", $"FAILING_SYNC={_folder["ending"]}"];
    }
}
