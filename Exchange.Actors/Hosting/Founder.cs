using System.Buffers;
using Akka.Actor;
using Akka.Persistence;
using Exchange.Actors.Journal;
using Exchange.Actors.Time;
using MessagePack;

namespace Exchange.Actors.Hosting;

/// <summary>What is fixed at a venue's very first start.</summary>
/// <param name="Salt">Makes password hashes this venue's own, and the same at every start.</param>
[Stored(5), MessagePackObject]
internal sealed record Founding([property: Key(0)] ClockSetting Clock, [property: Key(1)] byte[] Salt);

/// <summary>
/// Reads the venue's founding, or writes the one proposed if there is none. It runs before any durable actor, since they all need the clock.
/// If two nodes propose at once, the journal's unique index lets one win.
/// </summary>
internal sealed class Founder(Func<Founding> propose, TaskCompletionSource<Founding> result) : UntypedPersistentActor
{
    public const string Name = "venue";

    public override string PersistenceId => Name;

    public static Props Props(Func<Founding> propose, TaskCompletionSource<Founding> result) => Akka.Actor.Props.Create(() => new Founder(propose, result));

    protected override void OnRecover(object message)
    {
        if (message is byte[] row)
            result.TrySetResult(Row.Open(row).OfType<Founding>().Single());
        else if (message is RecoveryCompleted)
            Self.Tell(Wake.Instance);
    }

    protected override void OnCommand(object message)
    {
        if (result.Task.IsCompleted)
        {
            Context.Stop(Self);
            return;
        }
        var founding = propose();
        var records = new ArrayBufferWriter<byte>();
        Records.Write(records, founding);
        Persist(Row.Seal(records.WrittenSpan), _ =>
        {
            result.TrySetResult(founding);
            Context.Stop(Self);
        });
    }

    protected override void OnRecoveryFailure(Exception reason, object? message = null) => result.TrySetException(reason);

    protected override void OnPersistFailure(Exception cause, object @event, long sequenceNr) => result.TrySetException(cause);
}
