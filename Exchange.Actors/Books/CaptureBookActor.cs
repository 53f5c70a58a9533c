using Exchange.Actors.Journal;
using Exchange.Actors.Matching;

namespace Exchange.Actors.Books;

/// <summary>One instrument's trade capture reports.</summary>
internal sealed class CaptureBookActor(ActorId actor, Surroundings surroundings) : BookActor<CaptureBook>(actor, surroundings)
{
    protected override CaptureBook Create(EntryChecks checks, IdLease ids, BookReports reports) => new(checks, ids, e => Tell(reports, e));

    protected override void OnMessage(ActorId from, object message)
    {
        if (message is NewCross cross)
            Book.Report(cross, Now);
        else
            base.OnMessage(from, message);
    }
}
