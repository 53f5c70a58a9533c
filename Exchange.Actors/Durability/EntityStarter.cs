using Akka.Actor;
using Exchange.Actors.Journal;

namespace Exchange.Actors.Durability;

/// <summary>
/// Starts actors a few at a time. Recoveries take their turn in one queue, so thousands at once would keep a book
/// that has an order waiting behind all those that have none.
/// </summary>
internal sealed class EntityStarter : ReceiveActor
{
    public const int Window = 32;

    // A wake or its answer may be lost with a node, so the wait for it is limited.
    private static readonly TimeSpan ReplyTimeout = TimeSpan.FromMilliseconds(200);

    private readonly Queue<ActorId> _waiting = new();
    private readonly HashSet<ActorId> _listed = [];
    private int _unanswered;

    public EntityStarter(IRouter router, LocalActors localActors)
    {
        Receive<StartEntities>(wake =>
        {
            foreach (var actor in wake.Actors.Where(actor => localActors.AtWork(actor) is null && _listed.Add(actor)))
                _waiting.Enqueue(actor);
            GoOn(_unanswered);
        });
        Receive<Progress>(_ => GoOn(Math.Max(0, _unanswered - 1)));
        Receive<ReceiveTimeout>(_ => GoOn(0));

        void GoOn(int unanswered)
        {
            for (_unanswered = unanswered; _unanswered < Window && _waiting.TryDequeue(out var actor); _unanswered++)
            {
                _listed.Remove(actor);
                router.Tell(actor, new GetProgress(), Self);
            }
            SetReceiveTimeout(_unanswered > 0 ? ReplyTimeout : null);
        }
    }
}
