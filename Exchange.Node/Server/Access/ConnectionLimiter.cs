using System.Net;

namespace Exchange.Node.Server.Access;

/// <summary>
/// Limits a port's connections, so that anonymous ones cannot keep members or operators out. When the port is full,
/// a new connection evicts the oldest anonymous one of the source address that has the most.
/// </summary>
internal sealed class ConnectionLimiter(int max, int maxAnonymousPerSource = int.MaxValue)
{
    private readonly Lock _lock = new();
    private readonly Dictionary<IPAddress, List<Slot>> _anonymous = [];
    private readonly Dictionary<string, int> _protected = [];
    private int _count;
    private long _arrivals;

    /// <summary>Gives a new connection its slot, or null and the cause if the connection has to be closed.</summary>
    public Slot? TryEnter(IPAddress peer, out string? refusal)
    {
        var source = LogonBackoff.SourceOf(peer);
        lock (_lock)
        {
            refusal = _anonymous.GetValueOrDefault(source)?.Count >= maxAnonymousPerSource
                ? $"{maxAnonymousPerSource} from that address have yet to log on"
                : _count >= max && _anonymous.Count == 0 ? $"there are {max} already"
                : null;
            if (refusal is not null)
                return null;
            if (_count >= max)
                _anonymous.Values.MaxBy(slots => (slots.Count, -slots[0].Arrival))![0].Evict();
            var slot = new Slot(this, source, ++_arrivals);
            _anonymous.TryAdd(source, []);
            _anonymous[source].Add(slot);
            _count++;
            return slot;
        }
    }

    /// <summary>One connection's share of the limit, which is freed on disposal.</summary>
    internal sealed class Slot(ConnectionLimiter limiter, IPAddress source, long arrival) : IDisposable
    {
        private readonly CancellationTokenSource _evicted = new();
        private string? _group;

        public long Arrival => arrival;

        /// <summary>Cancelled when the slot has been given to another connection.</summary>
        public CancellationToken Evicted => _evicted.Token;

        /// <summary>Protects an authenticated connection from eviction, unless its group has its share already.</summary>
        public void Protect(string group = "", int share = int.MaxValue)
        {
            lock (limiter._lock)
            {
                if (limiter._protected.GetValueOrDefault(group) < share && RemoveAnonymous())
                    limiter._protected[_group = group] = limiter._protected.GetValueOrDefault(group) + 1;
            }
        }

        public void Dispose()
        {
            lock (limiter._lock)
            {
                if (_group is not null)
                    limiter._protected[_group]--;
                if (_group is not null || RemoveAnonymous())
                    limiter._count--;
                _group = null;
                _evicted.Dispose();
            }
        }

        /// <summary>The limiter calls this under its lock, so cancellation callbacks run on another thread.</summary>
        internal void Evict()
        {
            RemoveAnonymous();
            limiter._count--;
            _ = _evicted.CancelAsync();
        }

        private bool RemoveAnonymous()
        {
            if (!limiter._anonymous.TryGetValue(source, out var slots) || !slots.Remove(this))
                return false;
            if (slots.Count == 0)
                limiter._anonymous.Remove(source);
            return true;
        }
    }
}
