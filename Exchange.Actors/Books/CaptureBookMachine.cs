using Exchange.Actors.Durability;
using Exchange.Actors.Journal;
using Exchange.Actors.Matching;

namespace Exchange.Actors.Books;

/// <summary>One instrument's trade capture reports.</summary>
internal sealed class CaptureBookMachine(Batch batch) : BookMachine<CaptureBook>(batch)
{
    protected override CaptureBook Create(EntryChecks checks, IdLease ids, BookReports reports) => new(checks, ids, e => Tell(reports, e));

    public override void OnMessage(ActorId from, object message)
    {
        if (message is NewCross cross)
            Book.Report(cross, Now);
        else
            base.OnMessage(from, message);
    }
}
