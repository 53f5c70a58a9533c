using System.Net;
using System.Net.Sockets;
using Exchange.Actors.Time;
using Exchange.Node.TestVenue.Client;

namespace Exchange.Tests.Cli.Processes;

/// <summary>How <c>exchange node</c> starts, refuses to start and stops.</summary>
public class NodeTests
{
    [SkippableFact]
    public async Task A_node_gets_ready_keeps_its_data_from_a_second_node_and_on_SIGTERM_logs_its_members_out()
    {
        await using var node = new NodeProcess();
        await node.StartAsync();
        Assert.StartsWith($"Ready: FIX on 127.0.0.1:{node.FixPort} as EXCHANGE, ATP on 127.0.0.1:{node.AtpPort}, HTTP on http://127.0.0.1:{node.HttpPort}/, venue time Mon 2026-03-02 10:0", node.Process.Output);

        await using var second = new NodeProcess { Data = node.Data };
        Assert.Equal($"Another node is running on the data folder {node.Data}. Each node needs its own, and more than one node needs PostgreSQL (--db).", await RefusalAsync(second, exitCode: 1));
        Assert.Equal((HttpStatusCode.OK, "ready\n"), await node.GetAsync("/health/ready"));
        await using var member = await FixClient.LogOnAsync(new FixLogin("127.0.0.1", node.FixPort, "EXCHANGE", "A-FIX", "test-a"), _ => { }, default);

        Assert.Equal(0, await node.TerminateAsync());

        Assert.Contains("shutting down", await member.Closed);
        Assert.DoesNotMatch(" (ERR|FTL) |test-a", node.Process.Error);
    }

    [SkippableFact]
    public async Task A_later_start_with_another_clock_keeps_the_first_and_says_so()
    {
        const string Warning = "keeps the clock of its first start, which is a test venue's";
        await using var first = new NodeProcess();
        await first.StartAsync();
        Assert.Equal(0, await first.TerminateAsync());
        await using var later = new NodeProcess { Data = first.Data, Clock = "2026-03-09T10:00:00" };
        await later.StartAsync();
        Assert.Equal(0, await later.TerminateAsync());

        Assert.Contains("venue time Mon 2026-03-02", later.Process.Output);
        Assert.Contains(Warning, later.Process.Error);
        Assert.DoesNotContain(Warning, first.Process.Error);
    }

    [Fact]
    public void A_clock_is_as_asked_only_for_the_flags_that_made_it()
    {
        Timestamp? start = VenueSteps.At("03-02 10:00");
        (Timestamp? Start, int Speed)[] flags = [(null, 1), (start, 1), (start, 10)];
        ClockSetting[] made = [ClockSetting.RealTime, ClockSetting.StartingAt(start.Value, 1), ClockSetting.StartingAt(start.Value, 10)];

        Assert.Equal(flags, made.Select(clock => flags.Single(asked => clock.IsAsAsked(asked.Start, asked.Speed))));
    }

    [Fact]
    public async Task A_bad_venue_folder_stops_the_start_with_every_fault_and_its_place()
    {
        using var venue = TempFolder.WithTestVenue();
        venue.Write("instruments.csv", File.ReadAllText(venue["instruments.csv"]).Replace("FRTEST000016", "FRTEST000017").Replace("211.75", "lots"));
        venue.Write("sessions.csv", File.ReadAllText(venue["sessions.csv"]).Replace("B-FIX,B,", "B-FIX,Z,"));
        await using var node = new NodeProcess { Venue = venue.Path };

        string error = await RefusalAsync(node, exitCode: 2);

        Assert.Collection(
            error.Split('\n'),
            fault => Assert.Matches(@"instruments\.csv:2: column isin: .*FRTEST000017", fault),
            fault => Assert.Matches(@"instruments\.csv:3: column reference_price: .*lots", fault),
            fault => Assert.Matches(@"sessions\.csv:3: column member: the value is not a ", fault));
        Assert.False(Directory.Exists(node.Data));
    }

    [Theory]
    [InlineData("--fix-port")]
    [InlineData("--atp-port")]
    [InlineData("--http-port")]
    [InlineData("--cluster-port")]
    public async Task A_port_in_use_is_refused_with_the_flag_that_changes_it(string flag)
    {
        await using var node = new NodeProcess();
        int port = flag switch { "--fix-port" => node.FixPort, "--atp-port" => node.AtpPort, "--http-port" => node.HttpPort, _ => node.ClusterPort };
        using var squatter = new TcpListener(IPAddress.Loopback, port);
        squatter.Start();

        Assert.Matches($@"^Cannot listen on 127\.0\.0\.1:{port}: .+\. Choose another port with {flag}\.$", await RefusalAsync(node, exitCode: 1));
    }

    [Fact]
    public async Task One_port_for_two_jobs_is_refused()
    {
        int port = NodeProcess.FreePort();
        await using var node = new NodeProcess { FixPort = port, HttpPort = port };

        Assert.Matches($@"(?m)^Cannot listen on 127\.0\.0\.1:{port}: .+\. Choose another port with --(fix|http)-port\.\z", await RefusalAsync(node, exitCode: 1));
    }

    private static async Task<string> RefusalAsync(NodeProcess node, int exitCode)
    {
        var process = await node.LaunchAsync();
        Assert.True(await process.ExitAsync() == exitCode, process.Error);
        Assert.Empty(process.Output);
        return process.Error.TrimEnd();
    }
}
