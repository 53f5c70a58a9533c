using Akka.Event;
using Akka.TestKit.Xunit2;
using static Exchange.Tests.Support.FixText;
using static Exchange.Tests.Support.VenueSteps;

namespace Exchange.Tests.Damage;

public class ClockStepTests : VenueTest
{
    [Fact]
    public async Task A_clock_that_steps_back_to_before_the_open_is_reported_and_undoes_nothing_even_through_a_restart()
    {
        var (a, b) = await OpenAsync();
        string time = (await a.AskAsync(Buy("11=a|38=100|44=10|59=6|126=20260302-12:00:00"), "150=0"))[60];
        await Venue.SettleAsync();
        var log = new TestKit(Venue.Node.Host.System).CreateTestProbe();

        // Akka says this of any busy machine.
        log.IgnoreMessages(message => message is Warning warning && $"{warning.Message}".Contains("heartbeat was delayed", StringComparison.Ordinal));
        Venue.Node.Host.System.EventStream.Subscribe(log, typeof(Warning));

        Venue.Clock.MoveTo(At("03-02 08:00"));

        await b.AskAsync(Sell("11=b|38=40|44=10"), $"150=0|60={time}", $"150=2|60={time}");
        Assert.Matches(
            "^This machine's clock has stepped back: it gives 2026-03-02T07:00:00.000000Z, and .* has reached 2026-03-02T09:00:00.000000Z",
            (await log.ExpectMsgAsync<Warning>(Wait.Patience)).Message.ToString());
        await Venue.SettleAsync();
        Assert.False(log.HasMessages);

        await Venue.CrashAsync();
        await b.LogOnAgainAsync();
        await b.AskAsync(Buy("11=c|38=5|44=9.9"), $"150=0|60={time}");
    }
}
