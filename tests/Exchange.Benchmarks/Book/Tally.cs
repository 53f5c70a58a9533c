using Exchange.Actors.Matching;
using Exchange.Node.TestVenue.Replay;

namespace Exchange.Benchmarks.Book;

/// <summary>Stores every field of every event in a ring, as the journal's formatter reads them, so that the JIT can leave none out. Also lists the fills.</summary>
internal sealed class Tally : IBookListener
{
    private const int Events = 64, Fields = 16;

    private readonly long[] _ring = new long[Events * Fields];
    private int _events;

    public List<FlowFill> Fills { get; } = [];

    /// <summary>Rejects, and events that no benchmark's flow should cause.</summary>
    public int Surprises { get; private set; }

    public void On(in Accepted e) => Store(Next(), e.Time.Raw, e.Id.Raw);

    public void On(in Refused e) => Store(Next(), e.Time.Raw, e.Id.Raw, e.Request.Raw, (long)e.Reason);

    public void On(in Refreshed e) => Store(Next(), e.Time.Raw, e.Id.Raw, e.Shown.Raw, e.PublicId.Raw, e.Rank);

    public void On(in Cancelled e) => Store(Next(), e.Time.Raw, e.Id.Raw, e.Quantity.Raw, (long)e.Reason, e.Request.Raw);

    public void On(in Amended e) => Store(
        Store(Next(), e.Time.Raw, e.Id.Raw, e.Request.Raw, e.Price?.Raw ?? 0, e.Quantity.Raw), e.Leaves.Raw, e.Display.Raw, (long)e.Marks, e.KeepsPriority ? 1 : 0);

    public void OnRested(in RestingOrder order, Timestamp time)
    {
        var rest = Store(Next(), time.Raw, order.Id.Raw, order.Price.Raw, order.ExpireAt.Raw, order.Rank);
        rest = Store(rest, order.Quantity.Raw, order.Leaves.Raw, order.Shown.Raw, order.Display.Raw, order.PublicId.Raw);
        Store(rest, order.Member.Raw, (long)order.Side, (long)order.Type, (long)order.TimeInForce, (long)order.Marks)[0] = (long)order.Rules;
    }

    public void On(in Traded e)
    {
        var rest = Store(Next(), e.Time.Raw, e.Id.Raw, e.Buy.Raw, e.Sell.Raw, e.Price.Raw);
        Store(rest, e.Quantity.Raw, (long)e.Kind, (long)e.Aggressor.GetValueOrDefault(), e.Cleared ? 1 : 0, (long)e.Marks)[0] = e.AgreedAt.Raw;
        var (incoming, resting) = e.Aggressor == Side.Buy ? (e.Buy, e.Sell) : (e.Sell, e.Buy);
        Fills.Add(new FlowFill(incoming.Raw, resting.Raw, e.Price, e.Quantity));
    }

    public void On(in Rejected e) => Surprises++;

    public void On(in SelfTradePrevented e) => Surprises++;

    public void On(in Restated e) => Surprises++;

    public void On(in Renumbered e) => Surprises++;

    private static Span<long> Store(Span<long> room, long first, long second, long third = 0, long fourth = 0, long fifth = 0)
    {
        (room[4], room[3], room[2], room[1], room[0]) = (fifth, fourth, third, second, first);
        return room[5..];
    }

    private Span<long> Next() => _ring.AsSpan((_events++ & (Events - 1)) * Fields, Fields);
}
