namespace Exchange.Actors.Matching;

/// <summary>Hears what happens in a book, in order. It must not call back into the book.</summary>
internal interface IBookListener
{
    void On(in Accepted e);
    void On(in Rejected e);
    void On(in Refused e);
    void On(in Traded e);
    void On(in Refreshed e);
    void On(in Amended e);
    void On(in Cancelled e);
    void On(in SelfTradePrevented e);
    void On(in Restated e);
    void On(in Renumbered e);

    /// <summary>Takes the fields of a <see cref="Rested"/> event, to avoid copying the order.</summary>
    void OnRested(in RestingOrder order, Timestamp time);
}
