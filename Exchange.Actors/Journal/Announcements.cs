namespace Exchange.Actors.Journal;

internal static class Announcements
{
    /// <summary>Has the operations desk publish a notice, exactly once, and before the action that caused it counts as done.</summary>
    /// <param name="isOptional">The rulebook does not ask for it, so it is published only if the operator gave words for it.</param>
    public static void Announce(this Batch batch, PublicNotice notice, bool isOptional = false)
    {
        if (!isOptional || batch.Errand is not null)
            batch.Send(ActorId.Operations, new NoticeDrafted(notice, batch.Errand?.Action, isOptional));
    }
}
