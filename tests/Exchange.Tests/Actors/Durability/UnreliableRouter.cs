using Akka.Actor;
using Exchange.Actors.Durability;
using Exchange.Actors.Journal;

namespace Exchange.Tests.Actors.Durability;

internal enum Mishap
{
    Lost,
    Delayed,
    Repeated,
    None,
}

/// <summary>Starts actors on demand, as sharding does, and loses, repeats and reorders their message batches and acknowledgements.</summary>
internal sealed class UnreliableRouter(ActorSystem system, Func<ActorId, Props> props) : IRouter
{
    private readonly Lock _lock = new();
    private readonly Dictionary<ActorId, (IActorRef Actor, Task Gone)> _actors = [];
    private readonly List<Action> _late = [];
    private Func<object, Mishap> _fate = _ => Mishap.None;
    private int _faults;

    public int Faults => Volatile.Read(ref _faults);

    public Action<MessageBatch> OnMessageBatch { get; set; }

    /// <summary>Harms three messages in ten.</summary>
    public void Misbehave(int seed)
    {
        var random = new Random(seed);
        _fate = _ => (Mishap)Math.Min(random.Next(10), (int)Mishap.None);
    }

    /// <summary>Harms the next message of one type. What is delayed or repeated comes behind the next that gets through.</summary>
    public void HarmNext(Type type, Mishap mishap) => _fate = message => Faults == 0 && message.GetType() == type ? mishap : Mishap.None;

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
        if (message is not MessageBatch messageBatch)
        {
            this[to].Tell(message, sender);
            return;
        }

        OnMessageBatch?.Invoke(messageBatch);
        Carry(messageBatch, () => this[to].Tell(messageBatch, new ReturnPath(this, sender)));
    }

    private void Carry(object message, Action deliver)
    {
        lock (_lock)
        {
            var mishap = _fate(message);
            if (mishap != Mishap.None)
                _faults++;
            if (mishap is Mishap.Repeated or Mishap.None)
            {
                deliver();
                _late.ForEach(late => late());
                _late.Clear();
            }

            if (mishap is Mishap.Delayed or Mishap.Repeated)
                _late.Add(deliver);
        }
    }

    private sealed class ReturnPath(UnreliableRouter router, IActorRef sender) : MinimalActorRef
    {
        public override ActorPath Path => sender.Path;

        public override IActorRefProvider Provider => ((IInternalActorRef)sender).Provider;

        protected override void TellInternal(object message, IActorRef from) => router.Carry(message, () => sender.Tell(message, from));
    }
}
