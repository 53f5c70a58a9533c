using Akka.Actor;
using Exchange.Actors.Durability;
using Exchange.Actors.Journal;
using Exchange.Actors.MarketData;
using Exchange.Actors.Time;
using Exchange.Tests.Actors.Durability;
using Exchange.Tests.Actors.Journal;

namespace Exchange.Tests.Actors.MarketData;

public sealed class FeedFencingTests : CounterTest
{
    [Fact]
    public async Task A_feed_that_has_been_replaced_refuses_no_replay_and_refusals_write_one_row_a_second()
    {
        var clock = new ManualClock(VenueSteps.At("03-02 10:00"));
        var node = NodeServices with { Router = new Nowhere(), Core = Core(isShared: true, clock) };
        var services = new FeedServices("AQXE", "AQXA", new FeedAddresses(), new FeedRates(1, 1), clock);
        var (feed, request) = (Props.Create(() => new FeedActor(ActorId.Feed, node, services)), new GetReplay(1, 1));
        var old = Sys.ActorOf(feed);
        await old.Ask<ReplayRefused>(request, ReplyTimeout);
        int rows = Database.Rows(ActorId.Feed, 1).Count();
        await old.Ask<ReplayRefused>(request, ReplyTimeout);
        Assert.Equal(rows, Database.Rows(ActorId.Feed, 1).Count());

        clock.MoveTo(clock.Now + TimeSpan.FromSeconds(3));
        await Sys.ActorOf(feed).Ask<ReplayRefused>(request, ReplyTimeout);
        await WatchAsync(old);
        old.Tell(request, TestActor);

        await ExpectTerminatedAsync(old, ReplyTimeout);
    }

    private sealed class Nowhere : IRouter
    {
        public void Tell(ActorId to, object message, IActorRef sender)
        {
        }
    }
}
