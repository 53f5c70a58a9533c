using Akka.Actor;

namespace Exchange.Actors.Durability;

/// <summary>
/// Takes a damaged actor's place between two tries to recover it. It takes no message from other durable actors, which keep
/// theirs until the repair, and it tells anybody who asks what is wrong.
/// </summary>
internal sealed class StoppedActor : ReceiveActor, IWithTimers
{
    private readonly Damage _damage;
    private readonly IRouter _router;

    public StoppedActor(Damage damage, IRouter router)
    {
        (_damage, _router) = (damage, router);
        Receive<HandOver>(_ => Context.Stop(Self));
        Receive<GetProgress>(_ => Sender.Tell(new Progress(IsIdle: true, Rows: 0, Timestamp.Never)));
        ReceiveAny(message =>
        {
            if (message is not (MessageBatch or Delivered or Wake))
                Sender.Tell(new Declined($"{damage.Actor} is stopped. {damage.Cause}"));
        });
    }

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart() => Timers.StartSingleTimer(nameof(HandOver), new HandOver(), DamagedActors.RetryAfter);

    protected override void PostStop() => _router.WakeSoon(_damage.Actor);
}
