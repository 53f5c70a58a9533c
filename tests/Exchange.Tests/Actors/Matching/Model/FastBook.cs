using Exchange.Actors.Matching;

namespace Exchange.Tests.Actors.Matching;

/// <summary>The shipped book with its lease and a log, driven by steps.</summary>
internal sealed class FastBook
{
    public FastBook(Market market) => Book = new ContinuousBook(market.Checks(), Ids, Log);

    public ContinuousBook Book { get; }

    public IdLease Ids { get; } = new();

    public EventLog Log { get; } = new();

    /// <summary>Bids, then offers, each best first.</summary>
    public RestingOrder[] Orders() => [.. Book.Orders(Side.Buy), .. Book.Orders(Side.Sell)];

    public object[] Run(Step step)
    {
        switch (step.Command)
        {
            case NewOrder request:
                Book.Enter(request, step.Now);
                break;
            case AmendOrder request:
                Book.Amend(request, step.Now);
                break;
            case CancelOrder request:
                Book.Cancel(request, step.Now);
                break;
            case WithdrawOrders request:
                Withdraw(request, step.Now);
                break;
            case ExpireDue:
                Book.Advance(step.Now);
                break;
            case RenumberOrders:
                Book.Renumber(step.Now);
                break;
            case RoundOrders:
                Book.RoundToTicks(step.Now);
                break;
            default:
                Configure(step.Command);
                break;
        }
        return Log.Take();
    }

    /// <summary>Follows another book as recovery does: from its events and its owner's records, without matching.</summary>
    public void Recover(Step step, object[] events)
    {
        Configure(step.Command);
        foreach (object e in events)
            Book.Apply(e);
    }

    public FastBook RestoredFromSnapshot()
    {
        var checks = Book.Checks;
        var copy = new FastBook(new Market(checks.Rules, checks.Reference, checks.Hours, checks.Halted));
        foreach (object e in Book.Snapshot())
            copy.Book.Apply(e);
        foreach (var block in Ids.Blocks)
            copy.Ids.Add(block);
        return copy;
    }

    private void Configure(object command)
    {
        if (command is Market market)
            Book.Checks = market.Checks();
        else if (command is IdBlock block)
            Ids.Add(block);
        else if (command is ReturnIds)
            Ids.Clear();
    }

    private void Withdraw(WithdrawOrders request, Timestamp now)
    {
        int before = Book.Count;
        int count = Book.CancelAll((id, side) => id.Session == request.Session && (request.Side ?? side) == side, request.Reason, now);
        Assert.Equal(before - Book.Count, count);
    }
}
