using Exchange.Actors.Journal;
using Exchange.Actors.Matching;

namespace Exchange.Actors.Books;

/// <summary>One instrument's Market at Close auction. The primary market's news comes with its definition, so it never misses any.</summary>
internal sealed class MacBookActor(ActorId actor, Surroundings surroundings, AuctionTimes times) : BookActor<MacBook>(actor, surroundings)
{
    protected override MacBook Create(EntryChecks checks, IdLease ids, BookReports reports) =>
        new(checks, ids, () => times.DrawLockDelay(Book.Checks.Hours), reports.Tell);

    protected override void OnRulesChanged(bool ticksChanged, bool isNewDay)
    {
        if (Definition.Closing is { } news && news.Day == Day)
            Book.OnPrimary(news.Status, news.Close, Now);
    }
}
