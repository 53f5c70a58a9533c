namespace Exchange.Actors.Matching;

/// <summary>An order that takes part in an uncrossing. It sorts by price, size and time (§5.8.3).</summary>
/// <param name="Key">Its price, negated for a buy, so that the best is lowest on both sides.</param>
/// <param name="Member">Its member's number within this uncrossing.</param>
internal readonly record struct RankedOrder(long Key, long Size, long Minimum, int Turn, int Member) : IComparable<RankedOrder>
{
    public int CompareTo(RankedOrder other) => Key != other.Key ? Key.CompareTo(other.Key) : Size != other.Size ? other.Size.CompareTo(Size) : Turn - other.Turn;
}

/// <summary>
/// One side's fills in a trial allocation. A member's own matches fill a prefix of its orders, and the others a prefix of what is left
/// of all orders. So only an order at the end of a prefix can be partly filled, and leaving one out only moves those ends.
/// </summary>
internal sealed class AuctionSide
{
    private readonly RankedOrder[] _orders;
    private readonly MemberPart[] _members;

    // By rank: the size, or zero once left out, and how much of it the member's own orders take.
    private readonly long[] _size;
    private readonly long[] _own;
    private int _willing;

    // Every order before the edge fills. Other members take _beforeEdge from those, and _atEdge from the order at it.
    private int _edge;
    private long _beforeEdge;
    private long _atEdge;

    public AuctionSide(List<RankedOrder> orders, int members)
    {
        _orders = [.. orders];
        Array.Sort(_orders);
        _size = new long[_orders.Length];
        _own = new long[_orders.Length];
        _members = new MemberPart[members];
        for (int member = 0; member < members; member++)
            _members[member] = new MemberPart();
        for (int rank = 0; rank < _orders.Length; rank++)
            _members[_orders[rank].Member].Ranks.Add(rank);
    }

    public ReadOnlySpan<RankedOrder> Orders => _orders;

    /// <summary>The shares of the orders that can trade at the trial price and are not left out.</summary>
    public long Total { get; private set; }

    /// <summary>A count of the work done, which is the same on every machine.</summary>
    public long Steps { get; private set; }

    public long TotalOf(int member) => _members[member].Total;

    /// <summary>The turns of the orders that are willing and not left out, best first.</summary>
    public IEnumerable<int> Turns() => Enumerable.Range(0, _willing).Where(rank => _size[rank] > 0).Select(rank => _orders[rank].Turn);

    /// <summary>Starts a trial with nothing filled, in which the best <paramref name="willing"/> orders can trade.</summary>
    public void Reset(int willing, bool withMinimums)
    {
        (_willing, _edge, _beforeEdge, _atEdge, Total) = (willing, 0, 0, 0, 0);
        foreach (var part in _members)
            (part.Total, part.Matched, part.Edge) = (0, 0, 0);
        Array.Clear(_own);
        for (int rank = 0; rank < willing; rank++)
        {
            ref var order = ref _orders[rank];
            long size = _size[rank] = withMinimums || order.Minimum == 0 ? order.Size : 0;
            _members[order.Member].Total += size;
            Total += size;
        }
        Steps += willing + _members.Length;
    }

    /// <summary>Sets how many shares a member trades with itself.</summary>
    public void MatchOwn(int member, long shares)
    {
        var part = _members[member];
        for (; part.Matched < shares; Steps++)
        {
            int rank = part.Ranks[part.Edge];
            AddOwn(part, rank, Math.Min(_size[rank] - _own[rank], shares - part.Matched));
            if (_own[rank] == _size[rank])
                part.Edge++;
        }
        for (; part.Matched > shares; Steps++)
        {
            if (part.Edge == part.Ranks.Count || _own[part.Ranks[part.Edge]] == 0)
                part.Edge--;
            int rank = part.Ranks[part.Edge];
            AddOwn(part, rank, -Math.Min(_own[rank], part.Matched - shares));
        }
    }

    /// <summary>Sets how many shares trade between different members.</summary>
    public void MatchOthers(long shares)
    {
        for (; _beforeEdge > shares; Steps++)
            _beforeEdge -= Rest(--_edge);
        for (; _edge < _willing && _beforeEdge + Rest(_edge) <= shares; Steps++)
            _beforeEdge += Rest(_edge++);
        _atEdge = shares - _beforeEdge;
    }

    /// <summary>The rank of the latest order that has a fill, but one below its minimum; or -1.</summary>
    public int LatestShort()
    {
        int latest = IsShort(_edge) ? _edge : -1;
        foreach (var part in _members)
        {
            if (part.Matched > 0 && part.Edge < part.Ranks.Count && part.Ranks[part.Edge] is var rank && IsShort(rank)
                && (latest < 0 || _orders[rank].Turn > _orders[latest].Turn))
                latest = rank;
        }
        Steps += _members.Length;
        return latest;
    }

    /// <summary>Takes out a partly filled order, which is never before the edge.</summary>
    public void LeaveOut(int rank)
    {
        var part = _members[_orders[rank].Member];
        AddOwn(part, rank, -_own[rank]);
        part.Total -= _size[rank];
        Total -= _size[rank];
        _size[rank] = 0;
    }

    private long Rest(int rank) => _size[rank] - _own[rank];

    private bool IsShort(int rank) =>
        rank >= _edge && rank < _willing && _own[rank] + (rank == _edge ? _atEdge : 0) is > 0 and var fill && fill < _orders[rank].Minimum;

    private void AddOwn(MemberPart part, int rank, long shares)
    {
        _own[rank] += shares;
        part.Matched += shares;
        if (rank < _edge)
            _beforeEdge -= shares;
    }

    private sealed class MemberPart
    {
        public List<int> Ranks { get; } = [];

        public long Total { get; set; }

        public long Matched { get; set; }

        /// <summary>The place in <see cref="Ranks"/> before which the member's own orders take everything.</summary>
        public int Edge { get; set; }
    }
}
