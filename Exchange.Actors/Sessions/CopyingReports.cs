using Exchange.Actors.Durability;
using Exchange.Actors.Journal;

namespace Exchange.Actors.Sessions;

/// <summary>Reports to the member, and in the same write sends a copy to each of its drop copy sessions. Rejects and reviews are not copied.</summary>
internal sealed class CopyingReports(SessionContext session, CopyTargets targets, IOrderReports member) : IOrderReports
{
    // IDSource (22): SecurityID is the venue's own number for the instrument.
    private const string VenueIdSource = "8";

    public void On(SessionOrder order, in Accepted e)
    {
        member.On(order, e);
        if (order.Ticket.Cross is null)
            Copy(targets.Orders, order, e);
    }

    public void On(SessionOrder order, in Traded e)
    {
        member.On(order, e);
        Copy(targets.Trades, order, e);
    }

    public void On(SessionOrder order, Busted e)
    {
        member.On(order, e);
        Copy(targets.Trades, order, e);
    }

    public void On(SessionOrder order, in Refreshed e)
    {
        member.On(order, e);
        Copy(targets.Orders, order, e);
    }

    public void On(SessionOrder order, in Restated e)
    {
        member.On(order, e);
        Copy(targets.Orders, order, e);
    }

    public void On(SessionOrder order, in Locked e, Quantity cancelled)
    {
        member.On(order, e, cancelled);
        Copy(targets.Orders, order, e, unmatched: cancelled);
    }

    public void OnAmended(SessionOrder order, Change request, string previousClientId, Timestamp time)
    {
        member.OnAmended(order, request, previousClientId, time);
        Copy(targets.Orders, order, new Replaced(time, IdOf(order, previousClientId)));
    }

    public void On(SessionOrder order, in Cancelled e, Change? request)
    {
        member.On(order, e, request);
        Copy(targets.Orders, order, e, request);
    }

    public void On(SessionOrder order, in EntryOutcome e) => member.On(order, e);

    public void On(SessionOrder order, in Rejected e) => member.On(order, e);

    public void On(SessionOrder order, TradeReviewed e) => member.On(order, e);

    public void On(SessionOrder order, in Refused e, Change request) => member.On(order, e, request);

    public void OnWithdrawn(WithdrawalRequested done, Timestamp time) => member.OnWithdrawn(done, time);

    private void Copy<T>(SessionId[] receivers, SessionOrder order, in T @event, Change? cancel = null, Quantity unmatched = default) where T : notnull
    {
        if (receivers.Length == 0)
            return;
        var ticket = order.Ticket with { ClientId = IdOf(order, order.Ticket.ClientId), Naming = NamingOf(order.Ticket) };
        var copy = new Copied(@event, ticket, order.Progress(isIdFree: false), session.Settings.Ccp, cancel is null ? null : IdOf(order, cancel.ClientId), unmatched);
        foreach (var receiver in receivers)
            session.Batch.Send(ActorId.Of(receiver), copy);
    }

    private string IdOf(SessionOrder order, string clientId) =>
        order.Ticket.Ref is { } named ? $"{session.Settings.Name}#{named.Number}" : $"{session.Settings.Name}#{clientId.TrimStart(Ticket.CrossIdPrefix)}";

    // The placeholder order for a late bust has no book.
    private Naming NamingOf(Ticket ticket)
    {
        var naming = ticket.Naming;
        if (ticket.Book == default)
            return naming;
        if (naming.IdSource is null)
            naming = naming with { IdSource = VenueIdSource, SecurityId = $"{ticket.Book.Number}" };
        return session.Services.Directory.Find(new InstrumentId(ticket.Book.Number)) is { } listing
            ? naming with { Symbol = listing.Umtf, Currency = listing.Currency, Exchange = naming.ByIsin()?.Mic ?? listing.Mic }
            : naming with { Symbol = naming.Symbol.Length == 0 ? "[N/A]" : naming.Symbol };
    }
}
