using Exchange.Actors.Matching;
using Exchange.Node.Replay;

namespace Exchange.Benchmarks.Book;

/// <summary>Copies every event whole into a ring, as a journal's batch would, so that the JIT can leave none of it out. Also lists the fills.</summary>
internal sealed class Tally : IBookListener
{
    private readonly Ring<Accepted> _accepted = new();
    private readonly Ring<Rejected> _rejected = new();
    private readonly Ring<Refused> _refused = new();
    private readonly Ring<Rested> _rested = new();
    private readonly Ring<Traded> _traded = new();
    private readonly Ring<Refreshed> _refreshed = new();
    private readonly Ring<Amended> _amended = new();
    private readonly Ring<Cancelled> _cancelled = new();
    private readonly Ring<SelfTradePrevented> _prevented = new();
    private readonly Ring<Restated> _restated = new();
    private readonly Ring<Renumbered> _renumbered = new();

    public List<FlowFill> Fills { get; } = [];

    public int Rejections => _rejected.Count;

    public void On(in Accepted e) => _accepted.Add(e);
    public void On(in Rejected e) => _rejected.Add(e);
    public void On(in Refused e) => _refused.Add(e);
    public void On(in Rested e) => _rested.Add(e);
    public void On(in Refreshed e) => _refreshed.Add(e);
    public void On(in Amended e) => _amended.Add(e);
    public void On(in Cancelled e) => _cancelled.Add(e);
    public void On(in SelfTradePrevented e) => _prevented.Add(e);
    public void On(in Restated e) => _restated.Add(e);
    public void On(in Renumbered e) => _renumbered.Add(e);

    public void On(in Traded e)
    {
        _traded.Add(e);
        var (incoming, resting) = e.Aggressor == Side.Buy ? (e.Buy, e.Sell) : (e.Sell, e.Buy);
        Fills.Add(new FlowFill(incoming.Raw, resting.Raw, e.Price, e.Quantity));
    }

    private sealed class Ring<T> where T : struct
    {
        private const int Size = 64;

        private readonly T[] _latest = new T[Size];

        public int Count { get; private set; }

        public void Add(in T e) => _latest[Count++ & (Size - 1)] = e;
    }
}
