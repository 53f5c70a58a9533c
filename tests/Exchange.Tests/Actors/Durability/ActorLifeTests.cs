using Akka.Actor;
using Akka.TestKit.TestActors;
using Exchange.Actors.Durability;
using Exchange.Actors.Journal;
using Exchange.Actors.Supervisors;
using Exchange.Actors.Time;

namespace Exchange.Tests.Actors.Durability;

/// <summary>Timers, hand-over and supervision, which are the actor's part and not the state machine's.</summary>
public sealed class ActorLifeTests : CounterTest
{
    private static readonly DateOnly Monday = new(2026, 3, 2);

    private readonly ManualClock _clock = new(TradingDay.At(Monday, DayPhase.Logon));

    [Fact]
    public async Task A_deadline_wakes_an_actor_that_has_no_messages()
    {
        await StartDay().Ask<PhaseBegun>(new GetPhase(), ReplyTimeout);

        _clock.MoveTo(TradingDay.At(Monday, DayPhase.Open));

        await ExpectRowsAsync(2);
    }

    [Fact]
    public async Task A_deadline_that_passed_between_two_owners_is_met_by_the_second_and_only_once()
    {
        var first = StartDay();
        await first.Ask<PhaseBegun>(new GetPhase(), ReplyTimeout);
        await first.GracefulStop(ReplyTimeout, new HandOver());
        _clock.MoveTo(TradingDay.At(Monday, DayPhase.Open));

        var second = StartDay();

        await ExpectRowsAsync(2);
        Assert.Equal(DayPhase.Open, (await second.Ask<PhaseBegun>(new GetPhase(), ReplyTimeout)).Phase);
        await ExpectRowsAsync(2);
    }

    [Fact]
    public async Task A_hand_over_waits_for_the_write_in_flight_and_its_reply()
    {
        await CountAsync(1);
        var actor = await WatchAsync(Router[Sender]);
        using (var other = Database.Connect())
        using (other.BeginTransaction())
        {
            actor.Tell(new CountTo(2, Receiver), TestActor);
            actor.Tell(new HandOver(), TestActor);
            actor.Tell(new Identify("after the hand-over"), TestActor);
            Assert.Equal(actor, (await ExpectMsgAsync<ActorIdentity>(ReplyTimeout)).Subject);
        }

        await ExpectMsgAsync<Done>(ReplyTimeout);
        await ExpectTerminatedAsync(actor, ReplyTimeout);
        await ExpectDeliveredAsync(2);
    }

    [Fact]
    public async Task A_state_machine_that_throws_loses_its_open_batch_and_goes_on_from_the_journal()
    {
        await CountAsync(1);

        Router[Sender].Tell(new CountAndThrow(), TestActor);

        Assert.Equal(1u, Assert.Single(await NumbersAsync(Sender)));
        await CountAsync(2);
        await ExpectDeliveredAsync(2);
    }

    private IActorRef StartDay()
    {
        var services = NodeServices with { Core = Core(clock: _clock), Router = new UnreliableRouter(Sys, _ => BlackHoleActor.Props) };
        return Sys.ActorOf(Props.Create(() => new DaySupervisor(ActorId.DaySupervisor, services)));
    }

    private Task ExpectRowsAsync(long rows) => AwaitAssertAsync(
        () => Assert.Equal(rows, Execute($"SELECT count(*) FROM journal WHERE persistence_id = '{ActorId.DaySupervisor}'")), ReplyTimeout);
}
