using System.Buffers;
using Akka.Actor;
using Akka.Persistence;
using Exchange.Actors.Durability;
using Exchange.Actors.Journal;
using Exchange.Actors.Time;
using MessagePack;

namespace Exchange.Actors.Hosting;

/// <summary>What is fixed at a venue's very first start.</summary>
/// <param name="Salt">Makes password hashes this venue's own, and the same at every start.</param>
[Stored(5), MessagePackObject]
internal sealed record Founding([property: Key(0)] ClockSetting Clock, [property: Key(1)] byte[] Salt)
{
    public const int SaltBytes = 16;
}

/// <summary>
/// Reads the venue's founding, or writes the one proposed if there is none. It runs before any durable actor, since they all need the clock.
/// If two nodes propose at once, the journal's unique index lets one win.
/// </summary>
internal static class VenueInitializer
{
    /// <exception cref="VenueException">The journal cannot be read or written.</exception>
    public static async Task<Founding> ReadOrWriteAsync(ActorSystem system, Func<Founding> propose)
    {
        var result = new TaskCompletionSource<Founding>(TaskCreationOptions.RunContinuationsAsynchronously);
        system.ActorOf(Props.Create(() => new FoundingActor(propose, result)));
        try
        {
            return await result.Task;
        }
        catch (Exception failure)
        {
            throw new VenueException($"The journal cannot be opened: {failure.GetBaseException().Message.TrimEnd('.')}. Nothing was changed.");
        }
    }

    private sealed class FoundingActor(Func<Founding> propose, TaskCompletionSource<Founding> result) : UntypedPersistentActor
    {
        public override string PersistenceId => ActorId.Venue;

        protected override void OnRecover(object message)
        {
            if (message is byte[] row)
                result.TrySetResult(RowFormat.Open(row).OfType<Founding>().Single());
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
            Persist(RowFormat.Seal(records.WrittenSpan), _ =>
            {
                result.TrySetResult(founding);
                Context.Stop(Self);
            });
        }

        protected override void OnRecoveryFailure(Exception reason, object? message = null) => result.TrySetException(reason);

        protected override void OnPersistFailure(Exception cause, object @event, long sequenceNr) => result.TrySetException(cause);
    }
}
