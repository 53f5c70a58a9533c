using System.Net;

namespace Exchange.Node.Server.Access;

/// <summary>
/// Bounds a port's connections without letting strangers keep members or operators out. A connection is a stranger until it has proved whose it is.
/// When the port is full, a new one takes the place of a stranger: the oldest, of the source that has the most.
/// </summary>
internal sealed class ConnectionLimiter(int most, int mostStrangersPerSource = int.MaxValue)
{
    private readonly Lock _lock = new();
    private readonly Dictionary<IPAddress, List<Place>> _strangers = [];
    private readonly Dictionary<string, int> _kept = [];
    private int _count;
    private long _arrivals;

    /// <summary>Null, with the cause, if the connection has to be closed.</summary>
    public Place? TryEnter(IPAddress peer, out string? refusal)
    {
        var source = LogonBackoff.SourceOf(peer);
        lock (_lock)
        {
            refusal = _strangers.GetValueOrDefault(source)?.Count >= mostStrangersPerSource ? $"{mostStrangersPerSource} from that address have yet to log on"
                : _count >= most && _strangers.Count == 0 ? $"there are {most} already"
                : null;
            if (refusal is not null)
                return null;
            if (_count >= most)
                _strangers.Values.MaxBy(places => (places.Count, -places[0].Arrival))![0].Evict();
            var place = new Place(this, source, ++_arrivals);
            _strangers.TryAdd(source, []);
            _strangers[source].Add(place);
            _count++;
            return place;
        }
    }

    /// <summary>One connection's place, until it is disposed.</summary>
    internal sealed class Place(ConnectionLimiter room, IPAddress source, long arrival) : IDisposable
    {
        private readonly CancellationTokenSource _evicted = new();
        private string? _party;

        public long Arrival => arrival;

        /// <summary>Cancelled when the place has gone to another connection.</summary>
        public CancellationToken Evicted => _evicted.Token;

        /// <summary>The connection has proved whose it is, and gives way to none, unless its party has its share of such places already.</summary>
        public void Keep(string party = "", int share = int.MaxValue)
        {
            lock (room._lock)
            {
                if (room._kept.GetValueOrDefault(party) < share && EndBeingStranger())
                    room._kept[_party = party] = room._kept.GetValueOrDefault(party) + 1;
            }
        }

        public void Dispose()
        {
            lock (room._lock)
            {
                if (_party is not null)
                    room._kept[_party]--;
                if (_party is not null || EndBeingStranger())
                    room._count--;
                _party = null;
                _evicted.Dispose();
            }
        }

        /// <summary>For the room, under its lock. Whoever listens is called on another thread.</summary>
        internal void Evict()
        {
            EndBeingStranger();
            room._count--;
            _ = _evicted.CancelAsync();
        }

        private bool EndBeingStranger()
        {
            if (!room._strangers.TryGetValue(source, out var places) || !places.Remove(this))
                return false;
            if (places.Count == 0)
                room._strangers.Remove(source);
            return true;
        }
    }
}
