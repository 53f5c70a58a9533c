using static Exchange.Tests.Support.FixText;
using static Exchange.Tests.Support.VenueSteps;

namespace Exchange.Tests.Actors.Sessions.Fix;

/// <summary>Trade Capture Reports and their acknowledgements.</summary>
public class CrossTests : VenueTest
{
    internal static string Cross(string fields) => Over("35=AE|55=ALPHp|31=10|32=30000|60=20260302-09:00:00|75=20260302|828=1|829=0", fields);

    [Fact]
    public async Task A_report_has_one_answer_and_a_broken_cross_has_two()
    {
        var (a, _) = await OpenAsync();

        var ack = await a.AskAsync(
            Cross("571=r|1=C|115=FIRM"), "35=AR|128=FIRM|571=r|150=F|55=ALPHp|15=EUR|31=10|32=30000|60=20260302-09:00:00.000000|75=20260302|828=1|829=0|1=C|58=");
        await a.AskAsync(Cross("571=r"), "35=AR|150=8|58=duplicate*");
        await a.AskAsync(Buy("11=r|38=1|44=10"), "150=0");
        foreach (int kind in new[] { 2, 3, 4, 5 })
            await a.AskAsync(Cross($"571={kind}|828=6|829={kind}|31=77.00317|32=1|8015=4"), $"150=F|828=6|829={kind}|31=77.00317");
        await a.AskAsync(Cross("571=minute|60=20260302-08:59:00"), "150=F|58=");
        await a.AskAsync(Cross("571=late|60=20260302-08:58:59.999"), "150=F|58=late*");
        await a.AskAsync(Cross("571=first|60=00010101-00:00:00"), "150=F|58=late*");
        await a.AskAsync(Cross("571=last|60=99991231-23:59:59"), "150=F|58=");

        await Venue.DoAsync(new ReviewTrade(TradeOf(ack), ReviewStep.Break));
        string bust = $"35=8|11=r|20=1|150=4|19={ack[17]}|32=30000|14=0|151=0";
        await a.ExpectAsync("35=B|148=*under review", $"{bust}|54=1", $"{bust}|54=2", "35=B|148=*is broken");
        await Venue.ExpectQuietAsync(a);
    }

    [Fact]
    public async Task Each_fault_is_named_in_an_answer_that_the_members_engine_can_read()
    {
        var (a, _) = await OpenAsync();
        (string Fields, string Text)[] faults =
        [
            ("32=29999", "below-lis"), ("55=GAMMd|31=100|32=9999", "below-lis"), ("55=NONE", "unknown-instrument"), ("55=", "invalid*(55)"),
            ("22=9|48=x", "invalid*(22)"), ("15=GBP", "invalid*(15)"), ("828=9", "invalid*(828)"), ("829=2", "invalid*(829)"), ("828=6|829=9", "invalid*(829)"),
            ("31=0", "invalid*(31)"), ("31=1e3", "invalid*(31)"), ("31=10.000001", "invalid*(31)"), ("32=1.5", "invalid*(32)"), ("32=4294967296", "invalid*(32)"),
            ("75=20261332", "invalid*(75)"), ("1=X", "invalid*(1)"), ("8015=9", "invalid*(8015)"), ("97=Y", "unsupported"),
        ];
        foreach (var (index, (fields, text)) in faults.Index())
            await a.AskAsync(Cross($"571={index}|{fields}"), $"35=AR|571={index}|150=8|880=|58={text}*");
        await a.AskAsync(Cross("571=a|31=1e3|22=9|75=20261332"), "150=8|31=|22=|75=|32=30000");
        await a.AskAsync(Cross("571=5"), "150=8|58=duplicate*");
        await a.AskAsync(Cross($"571={new string('x', 21)}"), "150=8|58=invalid*(571)*");
        await a.AskAsync(Cross("571=b|31="), "35=3|371=31");

        await Venue.DoAsync(new SetStatus(Scope.Instrument, "ALPHp", TradingStatus.Halted));
        await a.AskAsync(Cross("571=halted"), "150=8|58=halted*");
        await Venue.GoToAsync("03-02 17:45");
        await a.AskAsync(Cross("571=closed|55=GAMMd|31=100"), "150=8|58=closed*");
        await Venue.DoAsync(new SetBar("A", false, Bar.Suspended));
        await a.AskAsync(Cross("571=barred"), "150=8|58=member*");
        Assert.Distinct(a.Received.Select(message => message[17]).OfType<string>());
    }
}
