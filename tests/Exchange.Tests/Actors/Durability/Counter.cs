using System.Buffers;
using Akka.Actor;
using Exchange.Actors.Durability;
using Exchange.Actors.Journal;
using Exchange.Actors.Supervisors;

namespace Exchange.Tests.Actors.Durability;

/// <summary>Has a counter send every number up to this one that it has not sent yet. Answered by <see cref="Done"/>.</summary>
/// <param name="AsActions">Each number goes as the instruction of the action with that number.</param>
internal sealed record CountTo(uint Last, ActorId To, bool AsActions = false);

/// <summary>Answered by the numbers that a counter has sent or been sent, in order.</summary>
internal sealed record GetNumbers;

/// <summary>Has a counter emit a number, and then fail as a bug would.</summary>
internal sealed record CountAndThrow;

/// <summary>The smallest state machine that shows a lost, repeated or reordered message.</summary>
internal sealed class Counter(Batch batch) : StateMachine(batch)
{
    private readonly List<uint> _numbers = [];

    public static Props Props(ActorId id, NodeServices node) => Akka.Actor.Props.Create(() => new CounterActor(id, node));

    /// <summary>Numbers for a counter, as if another had sent them.</summary>
    public static MessageBatch MessageBatch(ActorId from, ActorId to, long first, params int[] numbers)
    {
        var messages = new ArrayBufferWriter<byte>();
        foreach (int number in numbers)
            Records.Write(messages, new IdsLeased((uint)number));
        return new MessageBatch(from, to, first, numbers.Length, messages.WrittenSpan.ToArray());
    }

    public override void Apply(object @event) => _numbers.Add(((IdsLeased)@event).Next);

    public override IEnumerable<object> Snapshot() => _numbers.Select(number => new IdsLeased(number));

    public override void OnMessage(ActorId from, object message) => Emit(message is InstructionDone report ? new IdsLeased((uint)report.Action) : (IdsLeased)message);

    public override bool OnRequest(object request)
    {
        if (request is CountAndThrow)
        {
            Emit(new IdsLeased(uint.MaxValue));
            throw Unexpected(request);
        }

        if (request is not (CountTo or GetNumbers))
            return false;
        if (request is CountTo count)
        {
            while (_numbers.Count < count.Last)
            {
                var next = new IdsLeased((uint)_numbers.Count + 1);
                Emit(next);
                Batch.Send<object>(count.To, count.AsActions ? new Instruction(next.Next, next) : next);
            }
        }

        Reply(request is CountTo ? new Done() : _numbers.ToArray());
        return true;
    }
}

internal sealed class CounterActor(ActorId id, NodeServices node) : DurableActor(id, node, batch => new Counter(batch));
