using Exchange.Actors.Journal;

namespace Exchange.Actors.Sessions.Fix;

internal static class FixStoppedBooks
{
    /// <summary>Fails a request for a book that cannot recover, and says whether the request may go on.</summary>
    public static bool RequireRunning(this FixFields fields, ActorId book, SessionContext session)
    {
        bool isStopped = session.Services.IsStopped(book);
        if (isStopped)
            fields.Fail("halted: the book has a fault, and its orders are cancelled as it comes back", code: 2);
        return !isStopped;
    }
}
