using Exchange.Actors.Matching;

namespace Exchange.Tests.Actors.Matching;

internal sealed class EventLog : IBookListener
{
    private readonly List<object> _events = [];

    /// <summary>While muted it keeps nothing, and so allocates nothing.</summary>
    public bool Muted { get; set; }

    /// <summary>The events since the last call.</summary>
    public object[] Take()
    {
        object[] events = [.. _events];
        _events.Clear();
        return events;
    }

    public void On(in Accepted e) => Add(e);
    public void On(in Rejected e) => Add(e);
    public void On(in Refused e) => Add(e);
    public void OnRested(in RestingOrder order, Timestamp time) => Add(new Rested(time, order));
    public void On(in Traded e) => Add(e);
    public void On(in Refreshed e) => Add(e);
    public void On(in Amended e) => Add(e);
    public void On(in Cancelled e) => Add(e);
    public void On(in SelfTradePrevented e) => Add(e);
    public void On(in Restated e) => Add(e);
    public void On(in Renumbered e) => Add(e);

    private void Add<T>(in T e) where T : struct
    {
        if (!Muted)
            _events.Add(e);
    }
}
