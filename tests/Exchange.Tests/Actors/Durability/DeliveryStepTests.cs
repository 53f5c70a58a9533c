using System.Collections.Concurrent;
using Akka.Actor;
using Exchange.Actors.Durability;
using Exchange.Actors.Journal;

namespace Exchange.Tests.Actors.Durability;

/// <summary>One fault at one chosen step of the delivery protocol. <see cref="DurableActorTests"/> has writes that fail outright, and faults at random.</summary>
public sealed class DeliveryStepTests : CounterTest
{
    public static IEnumerable<object[]> Mishaps =>
        from type in new[] { typeof(MessageBatch), typeof(Delivered) } from mishap in new[] { Mishap.Lost, Mishap.Delayed, Mishap.Repeated } select new object[] { type, mishap };

    [Theory]
    [MemberData(nameof(Mishaps))]
    internal async Task A_message_batch_or_its_acknowledgement_may_be_lost_delayed_or_repeated(Type type, Mishap mishap)
    {
        Router.HarmNext(type, mishap);

        await CountAsync(2);
        await ExpectDeliveredAsync(2);
        await CountAsync(4);

        await ExpectDeliveredAsync(4);
        Assert.Equal(1, Router.Faults);
    }

    [Fact]
    public async Task A_senders_write_that_fails_after_it_committed_is_not_answered_but_is_delivered()
    {
        await StartBothAsync();
        var sender = Router[Sender];
        await WatchAsync(sender);

        Database.FailAfterNextCommit();
        sender.Tell(new CountTo(3, Receiver), TestActor);

        await ExpectTerminatedAsync(sender, ReplyTimeout);
        await ExpectDeliveredAsync(3);
    }

    [Fact]
    public async Task A_receivers_write_that_fails_after_it_committed_is_not_made_again()
    {
        await StartBothAsync();
        var stopped = Router[Receiver].WatchAsync();
        Router.OnMessageBatch = _ =>
        {
            Router.OnMessageBatch = null;
            Database.FailAfterNextCommit();
        };

        await CountAsync(3);
        await stopped.WaitAsync(ReplyTimeout);
        Assert.Single(Database.Rows(Receiver, 1));

        await ExpectDeliveredAsync(3);
        Assert.Single(Database.Rows(Receiver, 1));
    }

    [Fact]
    public async Task A_hand_over_waits_for_the_write_in_flight_and_for_the_batch_behind_it()
    {
        await StartBothAsync();
        var sender = Router[Sender];
        await WatchAsync(sender);

        using (var other = Database.Connect())
        using (other.BeginTransaction())
        {
            foreach (object message in new object[] { new CountTo(2, Receiver), new CountTo(4, Receiver), new HandOver(), new Identify("still here") })
                sender.Tell(message, TestActor);
            await ExpectMsgAsync<ActorIdentity>(identity => identity.Subject is not null, ReplyTimeout);
        }

        await ExpectMsgAsync<Done>(ReplyTimeout);
        await ExpectMsgAsync<Done>(ReplyTimeout);
        await ExpectTerminatedAsync(sender, ReplyTimeout);
        await ExpectDeliveredAsync(4);
    }

    [Fact]
    public async Task A_new_incarnation_fences_off_the_old_one_which_then_answers_and_sends_nothing()
    {
        await CountAsync(2);
        await ExpectDeliveredAsync(2);
        var old = Router[Sender];
        await WatchAsync(old);
        var messageBatches = new ConcurrentQueue<MessageBatch>();
        Router.OnMessageBatch = messageBatches.Enqueue;

        var heir = Sys.ActorOf(Counter.Props(Sender, NodeServices with { Core = Core(isShared: true) }));
        Assert.Equal([1u, 2], await heir.Ask<uint[]>(new GetNumbers(), ReplyTimeout));
        old.Tell(new CountTo(9, Receiver), TestActor);

        await ExpectTerminatedAsync(old, ReplyTimeout);
        Assert.DoesNotContain(messageBatches, messageBatch => messageBatch.Last > 2);
        await heir.GracefulStop(ReplyTimeout, new HandOver());
        await CountAsync(3);
        await ExpectDeliveredAsync(3);
    }

    [Theory]
    [InlineData("session-2")]
    [InlineData("operations-0")]
    public async Task Each_instruction_is_reported_once_through_a_failed_write_and_a_bad_network(string failing)
    {
        await StartBothAsync();
        Execute($"CREATE TRIGGER broken BEFORE INSERT ON journal WHEN NEW.persistence_id = '{failing}' BEGIN SELECT RAISE(ABORT, 'disk'); END");
        var stopped = Router[ActorId.Parse(failing)].WatchAsync();
        await AskAsync<Done>(Sender, new CountTo(1, Receiver, AsActions: true));
        await stopped.WaitAsync(ReplyTimeout);
        Assert.Empty(Database.Rows(ActorId.Operations, 1));
        Execute("DROP TRIGGER broken");

        Router.Misbehave(seed: 1);
        for (uint last = 2; last <= 20; last++)
            await AskAsync<Done>(Sender, new CountTo(last, Receiver, AsActions: true));

        await ExpectDeliveredAsync(20);
        await IdleAsync(Receiver);
        Assert.Equal(await NumbersAsync(Receiver), await NumbersAsync(ActorId.Operations));
    }

    private async Task StartBothAsync()
    {
        await NumbersAsync(Sender);
        await NumbersAsync(Receiver);
    }
}
