using Akka.Actor;
using Akka.TestKit.Xunit2;
using Exchange.Actors.Journal;

namespace Exchange.Tests.Journal;

public sealed class WakerTests : TestKit, IRouter
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    [Fact]
    public async Task Each_actor_that_is_not_at_work_is_woken_in_turn_even_if_none_answers()
    {
        ActorId[] books = [.. Enumerable.Range(1, 3 * Waker.Window).Select(id => new ActorId(ActorKind.Mac, (ushort)id))];
        var residents = new Residents();
        residents.BeginWork(books[0], TestActor);
        var waker = Sys.ActorOf(Props.Create<Waker>(this, residents));

        waker.Tell(new WakeThese([.. books, .. books]));

        foreach (var book in books[1..])
            await ExpectMsgAsync(book, Patience);
    }

    void IRouter.Tell(ActorId to, object message, IActorRef sender) => TestActor.Tell(to);
}
