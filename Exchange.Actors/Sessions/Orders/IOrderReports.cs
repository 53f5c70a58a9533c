namespace Exchange.Actors.Sessions;

/// <summary>Tells a member, in its protocol, what became of its orders. Each order is passed as it stands after the event.</summary>
internal interface IOrderReports
{
    void On(SessionOrder order, in Accepted e);

    /// <summary>The order does not yet show the trades or the cancel that this sums up.</summary>
    void On(SessionOrder order, in EntryOutcome e);

    void On(SessionOrder order, in Rejected e);

    void On(SessionOrder order, in Traded e);

    void On(SessionOrder order, in Refreshed e);

    void On(SessionOrder order, in Restated e);

    /// <summary>The order's quantity is now what was matched. If it was more, <paramref name="cancelled"/> was taken away as imbalance.</summary>
    void On(SessionOrder order, in Locked e, Quantity cancelled);

    void On(SessionOrder order, Busted e);

    /// <summary>Once for each of the session's sides of the trade, and once for a cross.</summary>
    void On(SessionOrder order, TradeReviewed e);

    /// <summary>Also an amendment to the filled quantity or less, which leaves the order filled.</summary>
    void OnAmended(SessionOrder order, Change request, string previousClientId, Timestamp time);

    /// <param name="request">The cancel that this answers, if any.</param>
    void On(SessionOrder order, in Cancelled e, Change? request);

    void On(SessionOrder order, in Refused e, Change request);

    /// <summary>Every book has answered a withdrawal.</summary>
    void OnWithdrawn(WithdrawalRequested done, Timestamp time);
}
