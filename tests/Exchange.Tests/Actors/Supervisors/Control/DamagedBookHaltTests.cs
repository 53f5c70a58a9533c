using Exchange.Actors.Journal;
using Exchange.Actors.Time;
using Exchange.Node.TestVenue.Scenarios;

namespace Exchange.Tests.Actors.Supervisors.Control;

[Trait(Tier.Name, Tier.Fast)]
public sealed class DamagedBookHaltTests
{
    [Theory]
    [InlineData((byte)ActorKind.Continuous, 1)]
    [InlineData((byte)ActorKind.Aod, 0)]
    [InlineData(null, 1)]
    public async Task The_halt_for_a_damaged_book_breaks_only_that_books_trades(byte? damaged, int broken)
    {
        using var folder = new TempFolder();
        folder.Write("trade.scenario", """
            instrument X currency=EUR ticks=ADNT_600_2000 reference=10
            member A
            member B
            buy 10 X @10 by=A id=a
            sell 10 X @10 by=B id=b
            """);
        var runner = new ScenarioRunner(ScenarioRunner.NewVenue(), default);
        foreach (var step in Script.ReadAll([folder["trade.scenario"]]).Single().Steps)
            await runner.PlayAsync(step.Action);

        var halt = new SetStatus(Scope.Instrument, "X", TradingStatus.Halted, VenueTime.At(ScenarioRunner.Start), damaged);
        var events = await runner.PlayAsync(run => run.ActAsync(_ => halt));

        Assert.Equal(Enumerable.Repeat("busted buy=a sell=b qty=10", broken), events.Select(each => $"{each}"[..26]));
    }
}
