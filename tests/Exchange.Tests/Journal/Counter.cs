using System.Buffers;
using Akka.Actor;
using Exchange.Actors.Journal;
using Exchange.Actors.Supervisors;

namespace Exchange.Tests.Journal;

/// <summary>Has a counter send every number up to this one that it has not sent yet. Answered by <see cref="Done"/>.</summary>
/// <param name="AsActions">Each number goes as the instruction of the action with that number.</param>
internal sealed record CountTo(uint Last, ActorId To, bool AsActions = false);

/// <summary>Answered by the numbers that a counter has sent or been sent, in order.</summary>
internal sealed record GetNumbers;

/// <summary>The smallest durable actor that shows a lost, repeated or reordered message.</summary>
internal sealed class Counter(ActorId id, Surroundings surroundings) : DurableActor(id, surroundings)
{
    private readonly List<uint> _numbers = [];

    public static Props Props(ActorId id, Surroundings surroundings) => Akka.Actor.Props.Create(() => new Counter(id, surroundings));

    /// <summary>Numbers for a counter, as if another had sent them.</summary>
    public static Parcel Parcel(ActorId from, ActorId to, long first, params int[] numbers)
    {
        var messages = new ArrayBufferWriter<byte>();
        foreach (int number in numbers)
            Records.Write(messages, new IdsLeased((uint)number));
        return new Parcel(from, to, first, numbers.Length, messages.WrittenSpan.ToArray());
    }

    protected override void Apply(object @event) => _numbers.Add(((IdsLeased)@event).Next);

    protected override IEnumerable<object> Snapshot() => _numbers.Select(number => new IdsLeased(number));

    protected override void OnMessage(ActorId from, object message) => Commit(message is InstructionDone report ? new IdsLeased((uint)report.Action) : (IdsLeased)message);

    protected override bool OnRequest(object request)
    {
        if (request is CountTo count)
        {
            while (_numbers.Count < count.Last)
            {
                var next = new IdsLeased((uint)_numbers.Count + 1);
                Commit(next);
                Batch.Send<object>(count.To, count.AsActions ? new Instruction(next.Next, next) : next);
            }
        }

        Reply(request is CountTo ? new Done() : _numbers.ToArray());
        return true;
    }
}
