using Akka.Actor;
using Akka.TestKit.Xunit2;
using Exchange.Actors.Durability;
using Exchange.Actors.Journal;

namespace Exchange.Tests.Actors.Durability;

public sealed class EntityStarterTests : TestKit, IRouter
{
    private static readonly TimeSpan ReplyTimeout = TimeSpan.FromSeconds(30);

    [Fact]
    public async Task Each_actor_that_is_not_at_work_is_woken_in_turn_even_if_none_answers()
    {
        ActorId[] books = [.. Enumerable.Range(1, 3 * EntityStarter.Window).Select(id => new ActorId(ActorKind.Mac, (ushort)id))];
        var localActors = new LocalActors();
        localActors.BeginWork(books[0], TestActor);
        var starter = Sys.ActorOf(Props.Create<EntityStarter>(this, localActors));

        starter.Tell(new StartEntities([.. books, .. books]));

        foreach (var book in books[1..])
            await ExpectMsgAsync(book, ReplyTimeout);
    }

    void IRouter.Tell(ActorId to, object message, IActorRef sender) => TestActor.Tell(to);
}
