using Akka.Actor;
using Exchange.Actors.Journal;
using Exchange.Actors.MarketData;
using Exchange.Actors.Time;
using Exchange.Tests.Journal;

namespace Exchange.Tests.MarketData;

public sealed class FeedFencingTests : CounterTest
{
    [Fact]
    public async Task A_feed_that_has_been_replaced_refuses_no_replay_and_refusals_write_one_row_a_second()
    {
        var clock = new ManualClock(VenueSteps.At("03-02 10:00"));
        var surroundings = Surroundings with { Router = new Nowhere(), Clock = clock, IsShared = true };
        var services = new FeedServices("AQXE", "AQXA", new FeedAddresses(), new FeedRates(1, 1), clock);
        var (feed, request) = (Props.Create(() => new FeedActor(surroundings, services)), new GetReplay(1, 1));
        var old = Sys.ActorOf(feed);
        await old.Ask<ReplayRefused>(request, Patience);
        int rows = Database.Rows(ActorId.Feed, 1).Count();
        await old.Ask<ReplayRefused>(request, Patience);
        Assert.Equal(rows, Database.Rows(ActorId.Feed, 1).Count());

        clock.MoveTo(clock.Now + TimeSpan.FromSeconds(3));
        await Sys.ActorOf(feed).Ask<ReplayRefused>(request, Patience);
        await WatchAsync(old);
        old.Tell(request, TestActor);

        await ExpectTerminatedAsync(old, Patience);
    }

    private sealed class Nowhere : IRouter
    {
        public void Tell(ActorId to, object message, IActorRef sender)
        {
        }
    }
}
