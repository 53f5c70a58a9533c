using System.Net;
using static Exchange.Tests.Support.FixText;

namespace Exchange.Tests.Actors.Journal.Damage;

public class FullDiskTests
{
    [SkippableFact]
    public async Task On_a_full_disk_nothing_is_acknowledged_and_trading_resumes_when_there_is_room()
    {
        using var folder = new TempFolder();
        string[] onSmallDisk = ["unshare", "--map-root-user", "--mount", "sh", "-c", "mount -t tmpfs -o size=8m tmpfs \"$0\" && exec \"$@\"", folder.Path];
        Repo.Require(File.Exists("/usr/bin/unshare") && await new ChildProcess(onSmallDisk[0], [.. onSmallDisk[1..], "true"]).ExitAsync() == 0, "this system gives no mount namespace");
        await using var node = new NodeProcess { Data = folder["data"], Launcher = onSmallDisk };
        await node.StartAsync();
        using var member = new RawFix(() => new IPEndPoint(IPAddress.Loopback, node.FixPort), "A-FIX", "test-a");
        await member.LogOnAgainAsync();
        await member.AskAsync(Buy("11=before|38=100|44=10"), "150=0");

        string filler = $"/proc/{node.Process.Id}/root{folder["filler"]}";
        Assert.Throws<IOException>(() => Fill(filler));
        member.Send(Buy("11=during|38=100|44=10"));
        await member.ExpectClosedAsync();
        Assert.Equal(HttpStatusCode.ServiceUnavailable, (await node.GetAsync("/health/ready")).Status);

        File.Delete(filler);
        member.Next--;
        await member.LogOnAgainAsync();
        await member.AskAsync(Cancel("11=still-there|41=before"), "150=4");
        await member.AskAsync(Buy("11=during|38=100|44=10"), "150=0");
        Assert.Equal(HttpStatusCode.OK, (await node.GetAsync("/health/ready")).Status);
        Assert.Equal(0, await node.TerminateAsync());
        Assert.Matches("session-1 could not write row .*disk is full", node.Process.Error);
    }

    private static void Fill(string path)
    {
        using var file = new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.None, bufferSize: 0);
        for (int block = 0; block < 4096; block++)
            file.Write(new byte[4096]);
    }
}
