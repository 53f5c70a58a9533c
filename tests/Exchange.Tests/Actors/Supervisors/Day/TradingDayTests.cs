using System.Reflection;
using Akka.Actor;
using Exchange.Actors.Durability;
using Exchange.Actors.Hosting;
using Exchange.Actors.Journal;
using Exchange.Actors.Matching;
using Exchange.Actors.Supervisors;
using Exchange.Actors.Time;
using Exchange.Tests.Actors.Sessions.Fix;
using static Exchange.Tests.Support.FixText;
using static Exchange.Tests.Support.VenueSteps;

namespace Exchange.Tests.Actors.Supervisors.Day;

/// <summary>§9, from one day to the next.</summary>
public class TradingDayTests : VenueTest
{
    private const string Carried = "38=10|44=9.99|59=6|432=20260320", Shut = "35=5|58=connectivity is closed*";

    [Fact]
    public async Task The_log_off_cancels_nothing_and_the_next_day_starts_afresh()
    {
        var c = await (await Venue.StartAsync()).LogOnAsync("C-FIX");
        await c.AskAsync(Buy($"11=gtd|27010=1|{Carried}"), "150=0");
        await c.AskAsync(Buy("11=day|27010=1|38=1|44=9"), "150=0");
        await c.AskAsync(Buy("11=night|27010=1|38=1|44=9|59=6|126=20260302-22:00:00"), "150=0");

        await Venue.GoToAsync("03-02 18:29:59");
        await c.ExpectAsync("11=day|150=C|60=20260302-16:30:00.000000");
        await Venue.GoToAsync("03-02 18:30");
        await c.ExpectAsync("35=5|58=connectivity has closed for the day");
        await c.ExpectClosedAsync();
        await c.LogOnAgainAsync($"{Shut}|34=1");
        await Venue.GoToAsync("03-03 07:14:59");
        await c.ExpectTurnedAwayAsync();

        await Venue.GoToAsync("03-03 07:15");
        c = await Venue.LogOnAndCatchUpAsync("C-FIX", "35=4|34=1|36=2", "11=night|150=C|43=Y");
        await c.AskAsync(Buy("11=early|27010=1|38=1|44=9"), "150=8|103=2|58=closed*");
        await Venue.GoToAsync("03-03 09:00");
        await c.AskAsync(Buy("11=day|27010=1|38=1|44=9"), "150=0");
        await c.AskAsync(Buy("11=gtd|27010=1|38=1|44=9"), "150=8|103=6");
        await c.AskAsync(Cancel("11=x|41=gtd"), "150=4|38=10");
        Assert.Equal([5, 6, 7, 8, 1, 2, 3, 4, 5], Venue.Journal<PhaseBegun>(ActorId.DaySupervisor).Select(begun => (int)begun.Phase));
    }

    [Fact]
    public async Task A_log_off_between_two_messages_is_as_orderly_as_any()
    {
        var clock = new CreepingClock(Venue.Clock);
        Venue.OtherClock = clock;
        var c = await (await Venue.StartAsync()).LogOnAsync("C-FIX");
        await c.AskAsync(Buy($"11=gtd|27010=1|{Carried}"), "150=0");
        await Venue.GoToAsync("03-02 18:29:59.970");

        clock.IsCreeping = true;
        c.Send(Enumerable.Repeat("35=0", 200));
        await c.ExpectAsync("35=5|58=connectivity has closed for the day");
        clock.IsCreeping = false;
        Assert.Equal(["Buy 10 @ 9.99"], await Venue.BookAsync());
    }

    [Fact]
    public async Task A_report_from_the_weekend_is_still_there_on_Monday()
    {
        Venue.Clock.MoveTo(At("03-06 10:00"));
        var (a, _) = await OpenAsync();
        await a.AskAsync(Buy($"11=gtd|{Carried}"), "150=0");
        Assert.Contains("when the next day begins", (await Venue.ChangeInstrumentAsync("ALPHp", alpha => alpha with { Ticks = TickTables.Find("ADNT_0_10") })).Note);

        await Venue.GoToAsync("03-09 07:15");
        await Venue.LogOnAndCatchUpAsync("A-FIX", "11=gtd|150=D|378=3|44=9.95");
    }

    [Theory]
    [InlineData("03-02 17:31", 1, DayPhase.Close)]
    [InlineData("03-02 17:50", 3, DayPhase.CaptureClose)]
    [InlineData("03-02 19:00", 3, DayPhase.LogOff)]
    [InlineData("03-03 05:00", 3, DayPhase.ReferenceData)]
    [InlineData("03-11 08:45", 3, DayPhase.SecurityStatus)]
    internal async Task A_node_that_was_down_catches_up(string back, int ended, DayPhase phase)
    {
        var (a, _) = await OpenAsync();
        foreach (string order in new[] { $"11=gtd|{Carried}", "11=day|38=1|44=9", "11=m1|38=1|40=5", "11=m2|38=1|40=5|54=2" })
            await a.AskAsync(Buy(order), "150=0");

        await Venue.CrashAsync(At(back));
        Assert.Equal(["Buy 10 @ 9.99"], await Venue.BookAsync());
        Assert.Equal([DayPhase.Open, phase], Venue.Journal<PhaseBegun>(ActorId.DaySupervisor).Select(begun => begun.Phase));
        var cancelled = Venue.Journal<Cancelled>(Venue.ActorOf("A-FIX"));
        Assert.Equal(ended, cancelled.Length);
        Assert.All(cancelled, each => Assert.Equal(At(each.Reason == CancelReason.Expired ? "03-02 17:30" : "03-02 17:36"), each.Time));

        Venue.Clock.MoveTo(At("03-12 09:00"));
        await Venue.SettleAsync();
        a = await Venue.LogOnAsync("A-FIX");
        await a.AskAsync(Sell("11=s|38=10|44=9.99"), "150=0", "11=s|150=2", "11=gtd|150=2");
    }

    [Fact]
    public async Task The_id_of_an_order_that_expired_in_an_outage_is_free_the_next_day()
    {
        Venue.Config = "exchange.snapshot-after = 1B";
        var (a, _) = await OpenAsync();
        await a.AskAsync(Buy("11=day|38=1|44=9"), "150=0");

        await Venue.CrashAsync(At("03-03 10:00"));
        a = await Venue.LogOnAndCatchUpAsync("A-FIX", "11=day|150=C");
        for (int more = 0; more < 20; more++)
            await a.AskAsync(Buy($"11={more}|38=1|44=9"), "150=0");
        await Venue.CrashAsync();
        await a.LogOnAgainAsync();
        await a.AskAsync(Buy("11=day|38=1|44=9"), "150=0");
    }

    [Fact]
    public async Task Nothing_is_kept_from_day_to_day_and_idle_books_write_nothing()
    {
        await Venue.StartAsync();
        var kept = new List<string[]>();
        for (int day = 2; day <= 6; day++)
        {
            await Venue.GoToAsync($"03-0{day} 10:00");
            var a = await Venue.LogOnAsync("A-FIX");
            await Venue.QuoteAsync("9.99", "10.02");
            foreach (string book in new[] { "44=10", "44=10|27010=3", "40=5" })
                a.Send(Buy($"11={day}b{book.Length}|38=20|{book}"), Sell($"11={day}s{book.Length}|38=10|{book}"));
            a.Send(CrossTests.Cross($"571={day}"));
            while ((await a.ReceiveAsync())[35] != "AR")
                continue;
            await Venue.DoAsync(new ReviewTrade(TradeOf(a.Received[^1]), ReviewStep.Open));
            await a.AskAsync("35=1|112=read");
            while ((await a.ReceiveAsync())[112] != "read")
                continue;

            await Venue.GoToAsync($"03-0{day} 10:16");
            var before = await Venue.Node.Host.SettleAsync();
            await Venue.GoToAsync($"03-0{day} 16:19");
            Assert.Equal(before, await Venue.Node.Host.SettleAsync());
            // The feed announces that Oslo has closed.
            await Venue.GoToAsync($"03-0{day} 17:29");
            Assert.Equal([ActorId.Feed], (await Venue.Node.Host.SettleAsync()).Except(before).Select(actor => actor.Key));
            await Venue.GoToAsync($"03-0{day} 17:35");
            await Venue.FeedAsync(new PrimaryUpdate(Alpha, Close: Px("10")));
            await Venue.GoToAsync($"03-0{day + 1} 05:00");
            kept.Add([.. (await Task.WhenAll(before.Keys.Select(StateAsync))).SelectMany(kinds => kinds).Order()]);
        }

        Assert.Equal(4 * 5, Venue.Journal<Traded>(Venue.ActorOf("A-FIX")).Length);
        Assert.Equal(kept[1], kept[4]);
    }

    // The kinds of record that a snapshot would hold now. Operators' actions are kept up to a fixed number.
    private async Task<IEnumerable<string>> StateAsync(ActorId actor)
    {
        const BindingFlags Hidden = BindingFlags.Instance | BindingFlags.NonPublic;
        var found = new TaskCompletionSource<IActorRef>(TaskCreationOptions.RunContinuationsAsynchronously);
        Venue.Node.Host.Services.Get<IRouter>().Tell(actor, new GetProgress(), Venue.Node.Host.System.ActorOf(Props.Create(() => new SenderFinder(found))));
        object instance = typeof(ActorCell).GetProperty("Actor", Hidden).GetValue(((ActorRefWithCell)await found.Task).Underlying);
        object core = typeof(DurableActor).GetField("_core", Hidden).GetValue(instance);
        var records = ((StateMachine)typeof(DurableCore).GetField("_machine", Hidden).GetValue(core)).Snapshot();
        return [.. records.Where(record => record is not ActionRecord).Select(record => $"{actor} {record.GetType().Name}")];
    }

    private sealed class SenderFinder(TaskCompletionSource<IActorRef> found) : UntypedActor
    {
        protected override void OnReceive(object message) => found.TrySetResult(Sender);
    }

    /// <summary>While it creeps, each reading takes a millisecond.</summary>
    private sealed class CreepingClock(ManualClock clock) : IClock
    {
        private long _readings;

        public bool IsCreeping { get; set; }

        public Timestamp Now => clock.Now + TimeSpan.FromMilliseconds(Interlocked.Add(ref _readings, IsCreeping ? 1 : 0));

        public IDisposable WakeAt(Timestamp time, Action wake) => clock.WakeAt(time, wake);
    }
}
