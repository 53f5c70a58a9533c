namespace Exchange.Actors.Matching;

/// <summary>
/// What an instrument's books have in common. Before any request the caller has the book do what is due,
/// and before an order or amendment it sees to it that the lease holds <see cref="IdsNeeded"/> ids.
/// </summary>
internal interface IBook
{
    EntryChecks Checks { get; set; }

    /// <summary>How many orders are open.</summary>
    int Count { get; }

    /// <summary>Enough ids for one more request and for any auction that follows it.</summary>
    long IdsNeeded { get; }

    Timestamp NextDeadline { get; }

    /// <summary>One side's open orders, for operators. An auction's come earliest first.</summary>
    IEnumerable<RestingOrder> Resting(Side side);

    /// <summary>Does all that is due by now, each thing at its own time.</summary>
    void Advance(Timestamp now);

    void Enter(in NewOrder request, Timestamp now);

    void Amend(in AmendOrder request, Timestamp now);

    void Cancel(in CancelOrder request, Timestamp now);

    /// <summary>Cancels the chosen orders and says how many there were. Only a halt cancels locked orders.</summary>
    int CancelAll(Func<OrderId, Side, bool> chosen, CancelReason reason, Timestamp now);

    /// <summary>Applies one of the book's own events, on recovery.</summary>
    void Apply(object @event);

    /// <summary>Events that rebuild the book from nothing.</summary>
    IEnumerable<object> Snapshot();
}
