using Akka.Actor;
using Exchange.Actors.Durability;
using Exchange.Actors.Journal;

namespace Exchange.Actors.Supervisors;

/// <summary>The sharded actor that owns one <see cref="LiquidityMachine"/>, and measures for it on another thread.</summary>
internal sealed class LiquiditySupervisor(ActorId id, NodeServices node, PresenceSources sources, LiquiditySettings settings)
    : DurableActor(id, node, batch => new LiquidityMachine(batch, new BackgroundWorker(sources, Context.Self), settings))
{
    private sealed class BackgroundWorker(PresenceSources sources, IActorRef supervisor) : IPresenceWorker
    {
        private readonly CancellationTokenSource _stop = new();

        public void Measure(PresenceReader reader, Timestamp until) => Task.Run(() => sources.CatchUpAsync(reader, until, _stop.Token))
            .PipeTo(supervisor, success: () => new PresenceMeasured(null), failure: fault => new PresenceMeasured(fault.GetBaseException()));

        public void Cancel() => _stop.Cancel();
    }
}
