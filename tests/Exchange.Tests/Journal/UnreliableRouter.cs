using Akka.Actor;
using Exchange.Actors.Journal;

namespace Exchange.Tests.Journal;

/// <summary>Starts actors on demand, as sharding does, and loses, repeats and reorders their parcels and acknowledgements.</summary>
internal sealed class UnreliableRouter(ActorSystem system, Func<ActorId, Props> props) : IRouter
{
    private readonly Lock _lock = new();
    private readonly Dictionary<ActorId, (IActorRef Actor, Task Gone)> _actors = [];
    private readonly List<Action> _late = [];
    private Random _random;
    private int _faults;

    public int Faults => Volatile.Read(ref _faults);

    public Action<Parcel> OnParcel { get; set; }

    public void Misbehave(int seed) => _random = new Random(seed);

    public IActorRef this[ActorId id]
    {
        get
        {
            lock (_lock)
            {
                if (!_actors.TryGetValue(id, out var running) || running.Gone.IsCompleted)
                {
                    var actor = system.ActorOf(props(id));
                    _actors[id] = running = (actor, actor.WatchAsync());
                }

                return running.Actor;
            }
        }
    }

    public void Tell(ActorId to, object message, IActorRef sender)
    {
        if (system.WhenTerminated.IsCompleted)
            return;
        if (message is not Parcel parcel)
        {
            this[to].Tell(message, sender);
            return;
        }

        OnParcel?.Invoke(parcel);
        Carry(() => this[to].Tell(parcel, new ReturnPath(this, sender)));
    }

    private void Carry(Action deliver)
    {
        lock (_lock)
        {
            int roll = _random?.Next(10) ?? 9;
            if (roll < 3)
                _faults++;
            if (roll == 0)
                return;
            if (roll > 1)
            {
                deliver();
                _late.ForEach(late => late());
                _late.Clear();
            }

            if (roll < 3)
                _late.Add(deliver);
        }
    }

    private sealed class ReturnPath(UnreliableRouter router, IActorRef sender) : MinimalActorRef
    {
        public override ActorPath Path => sender.Path;

        public override IActorRefProvider Provider => ((IInternalActorRef)sender).Provider;

        protected override void TellInternal(object message, IActorRef from) => router.Carry(() => sender.Tell(message, from));
    }
}
