using Exchange.Actors.Hosting;
using Exchange.Actors.Sessions;
using Exchange.Node.Cli;
using static Exchange.Tests.Support.FixText;

namespace Exchange.Tests.TestVenue.Members;

public sealed class SendTests : ToolTest
{
    [Theory]
    [InlineData("fix", 1)]
    [InlineData("atp", 0)]
    public async Task It_prints_the_reports_and_warns_of_what_is_left_open(string protocol, int staying)
    {
        await Venue.StartAsync();
        var b = await Venue.LogOnAsync("B-FIX");
        await b.AskAsync(Sell("11=b|38=70|44=10.01"), "150=0");

        var ioc = await RunAsync(protocol, "send buy 30 ALPH 10.02 --duration ioc");
        Assert.Equal((0, $"Accepted\nFilled 30 at 10.01 in trade {(await b.ExpectAsync("150=1"))[880]}\n", ""), (ioc.Exit, ioc.Output.ReplaceLineEndings("\n"), ioc.Error));
        Assert.Contains("Cancelled (", (await RunAsync(protocol, "send buy 1 ALPH 10.02 --post-only")).Output);
        var rejected = await RunAsync(protocol, "send buy 1 ALPH 10.00001");
        Assert.Equal((1, ""), (rejected.Exit, rejected.Error));
        Assert.Matches("(?i)^Rejected .*tick", rejected.Output);

        var resting = await RunAsync(protocol, "send buy 100 ALPH 10.02");
        Assert.Equal(0, resting.Exit);
        Assert.Matches("^60 were still open.*Cancel on disconnect.*--wait", resting.Error);
        Assert.Equal(staying, (await Venue.BookAsync()).Length);
    }

    [Theory]
    [InlineData("fix")]
    [InlineData("atp")]
    public async Task With_wait_it_stays_until_the_order_has_ended(string protocol)
    {
        await Venue.StartAsync();
        var b = await Venue.LogOnAsync("B-FIX");

        var sending = RunAsync(protocol, "send buy 100 ALPH 10 --wait 3600");
        await Wait.UntilAsync(async () => sending.IsCompleted || await Venue.BookAsync() is not []);
        await b.AskAsync(Sell("11=b|38=100|44=10"), "150=0", "150=2");

        var (exit, output, error) = await sending.WaitAsync(Wait.Limit);
        Assert.Equal((0, ""), (exit, error));
        Assert.Contains("Filled 100 at 10 ", output);
    }

    [Theory]
    [InlineData("fix")]
    [InlineData("atp")]
    public async Task It_ends_with_its_connection_and_does_not_log_on_again(string protocol)
    {
        await Venue.StartAsync();
        var sending = RunAsync(protocol, "send buy 100 ALPH 10 --wait 3600");
        await Wait.UntilAsync(async () => sending.IsCompleted || await Venue.BookAsync() is not []);
        await Venue.Node.Host.CrashAsync(Venue.ActorOf($"A-{protocol.ToUpperInvariant()}"));

        var (exit, _, error) = await sending.WaitAsync(Wait.Limit);
        Assert.Equal(1, exit);
        Assert.Matches(@"^100 were still open when the session ended \(the connection was .*[^.]\)\.", error);
        await Venue.SettleAsync();
        Assert.Single(Venue.Journal<ConnectionChanged>(Venue.ActorOf($"A-{protocol.ToUpperInvariant()}")), change => change.IsConnected);
    }

    [Theory]
    [InlineData("fix")]
    [InlineData("atp")]
    public async Task Tls_needs_a_trusted_certificate_for_the_host(string protocol)
    {
        const string Order = "send buy 1 ALPH 10 --duration ioc";
        var (certificate, key, authority) = new TestAuthority().Write(Venue.Files, "node");
        Venue.MemberTls = Certificates.ForMembers(certificate, key);
        await Venue.StartAsync();

        foreach (string[] flags in new string[][] { [], ["--host", "localhost", "--tls"], ["--tls-ca", authority] })
        {
            var refused = await RunAsync(protocol, Order, flags);
            Assert.Equal((1, ""), (refused.Exit, refused.Output));
            Assert.StartsWith("Could not log", refused.Error);
        }
        Assert.Contains("Cancelled", (await RunAsync(protocol, Order, "--host", "localhost", "--tls-ca", authority)).Output);
    }

    [Fact]
    public async Task Bad_input_is_named()
    {
        await Venue.StartAsync();
        (string Words, string Cause)[] faults =
        [
            ("send buy 1.5 1 10", "QUANTITY"), ("send buy 1 1 10,5", "PRICE"), ("send buy 1 LUNEp 10", "by its id"), ("send buy 1 1 10 --session B-ATP", "at most 1"),
            ("load --instrument 1:10", "NAME:PRICE:TICK"), ("load --instrument 1:10:0.03", "whole number of ticks"), ("load --instrument 1:10:0.01 --password x", "one for each"),
            ("send buy 1 1 10 --host 127.0.0.1:9881", "without a port"),
        ];
        foreach (var (words, cause) in faults)
        {
            var (exit, _, error) = await RunAsync("atp", words);
            Assert.Equal(2, exit);
            Assert.Contains(cause, error);
        }
    }
}
