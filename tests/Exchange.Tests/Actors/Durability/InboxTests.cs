using Exchange.Actors.Durability;
using Exchange.Actors.Journal;
using Exchange.Actors.Supervisors;

namespace Exchange.Tests.Actors.Durability;

[Trait(Tier.Name, Tier.Fast)]
public class InboxTests
{
    [Fact]
    public void Message_batches_in_any_order_and_any_number_of_times_give_each_message_once_and_in_order()
    {
        for (int seed = 0; seed < 200; seed++)
        {
            var random = new Random(seed);
            var inbox = new Inbox(ActorId.Feed, (_, _) => { });
            var taken = new List<uint>();
            foreach (int index in Enumerable.Range(0, 30).Select(each => each % 10).OrderBy(_ => random.Next()))
            {
                inbox.Receive(MessageBatchFrom(1 + (3 * index)), default);
                Take(random.Next(5));
            }
            Take(int.MaxValue);

            Assert.Equal(Enumerable.Range(1, 30).Select(number => (uint)number), taken);

            void Take(int most)
            {
                while (most-- > 0 && inbox.TryTake(_ => true, out _, out object message))
                    taken.Add(((IdsLeased)message).Next);
            }
        }
    }

    private static MessageBatch MessageBatchFrom(int first) => Counter.MessageBatch(ActorId.Operations, ActorId.Feed, first, first, first + 1, first + 2);
}
