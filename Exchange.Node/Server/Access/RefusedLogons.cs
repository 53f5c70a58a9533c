using System.Net;
using Exchange.Actors.Telemetry;
using Exchange.Actors.Time;

namespace Exchange.Node.Server.Access;

/// <summary>The logons that one node has refused, with repeats counted in one row. Any thread may use it.</summary>
internal sealed class RefusedLogons(IClock clock, string node)
{
    /// <summary>The rows kept about known sessions, and as many again about unknown ones.</summary>
    public const int MaxRows = 1_000;

    private const int MaxCauseLength = 200;

    private readonly Lock _lock = new();

    // Unknown sessions have a list of their own, so that a port scan cannot evict the rows about members.
    private readonly Recent _ofSessions = new();
    private readonly Recent _ofUnknown = new();

    /// <param name="session">Null unless the connection named a session that exists.</param>
    public void Add(string protocol, string? session, IPAddress from, string cause)
    {
        cause = Printable.Of(cause[..Math.Min(cause.Length, MaxCauseLength)]);
        string address = (from.IsIPv4MappedToIPv6 ? from.MapToIPv4() : from).ToString();
        lock (_lock)
        {
            var now = clock.Now;
            var refusal = new RefusedLogon(node, protocol, session, address, cause, Count: 1, now, now);
            (session is null ? _ofUnknown : _ofSessions).Add(refusal);
        }
    }

    public RefusedLogon[] Find(GetRefusedLogons query)
    {
        lock (_lock)
        {
            var rows = _ofSessions.Rows.Concat(_ofUnknown.Rows);
            return Newest(rows.Where(row => query.Session is null || row.Session == query.Session), query.Limit);
        }
    }

    public static RefusedLogon[] Newest(IEnumerable<RefusedLogon> rows, int limit) =>
        [.. rows.OrderByDescending(row => row.Last).Take(limit)];

    /// <summary>Rows, newest first. A full list drops the row that was repeated longest ago.</summary>
    private sealed class Recent
    {
        private readonly OrderedDictionary<(string, string?, string, string), RefusedLogon> _rows = [];

        public IEnumerable<RefusedLogon> Rows => _rows.Values;

        public void Add(RefusedLogon row)
        {
            var key = (row.Protocol, row.Session, row.Address, row.Cause);
            if (_rows.Remove(key, out var earlier))
                row = row with { Count = earlier.Count + 1, First = earlier.First };
            else if (_rows.Count == MaxRows)
                _rows.RemoveAt(MaxRows - 1);
            _rows.Insert(0, key, row);
        }
    }
}
