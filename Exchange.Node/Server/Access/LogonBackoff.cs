using System.Net;
using System.Net.Sockets;
using Exchange.Actors.Time;

namespace Exchange.Node.Server.Access;

/// <summary>
/// Remembers failed logons by source address and name, and says how long the next attempt has to wait. No address is banned,
/// and one address's failures never delay another, so a guesser cannot lock a member out. Thread-safe.
/// </summary>
/// <param name="clock">Real time.</param>
internal sealed class LogonBackoff(IClock clock)
{
    public const int FreeFailures = 5;
    public const int MaxSources = 10_000;

    public static readonly TimeSpan FirstPause = TimeSpan.FromMilliseconds(250);

    /// <summary>The longest pause is well within the logon timeout, so a right password still gets in.</summary>
    public static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(2);

    public static readonly TimeSpan ForgottenAfter = TimeSpan.FromMinutes(10);

    private readonly Dictionary<(IPAddress, string), Source> _sources = [];

    public IClock Clock => clock;

    /// <summary>Raised for each failure that slows its source, with the name, the address and the failures so far.</summary>
    public event Action<string, IPAddress, long>? Slowed;

    public static bool IsLoopback(IPAddress address) => IPAddress.IsLoopback(Plain(address));

    /// <summary>The key for per-address limits: an IPv4 address, or an IPv6 /64, since one subscriber has a whole /64.</summary>
    public static IPAddress SourceOf(IPAddress address) =>
        Plain(address) is { AddressFamily: AddressFamily.InterNetwork } plain ? plain : new IPAddress([.. address.GetAddressBytes()[..8], .. new byte[8]]);

    public Source Of(IPAddress address, string name)
    {
        var key = (SourceOf(address), name);
        lock (_sources)
        {
            if (_sources.TryGetValue(key, out var known))
                return known;

            // Drop the older half at once, so that a flood of new addresses does not cost a sort for each.
            if (_sources.Count >= MaxSources)
                Array.ForEach([.. _sources.OrderBy(each => each.Value.LastFailure).Take(MaxSources / 2)], oldest => _sources.Remove(oldest.Key));
            return _sources[key] = new Source(this, Plain(address), name);
        }
    }

    private static IPAddress Plain(IPAddress address) => address.IsIPv4MappedToIPv6 ? address.MapToIPv4() : address;

    /// <summary>One address trying one name.</summary>
    internal sealed class Source(LogonBackoff backoff, IPAddress address, string name)
    {
        private readonly Lock _lock = new();
        private readonly HashSet<string> _proven = [];
        private long _failures;

        /// <summary>Held while a password is checked, so that this source's attempts run one at a time.</summary>
        public SemaphoreSlim Turn { get; } = new(1);

        public Timestamp LastFailure { get; private set; }

        /// <summary>The count of failures, which lapses <see cref="ForgottenAfter"/> the last one.</summary>
        public long Failures => backoff.Clock.Now - LastFailure < ForgottenAfter ? _failures : 0;

        /// <summary>The wait before the next attempt: none at first, then doubling with each failure.</summary>
        public TimeSpan Pause => Failures - FreeFailures is >= 0 and var beyond
            ? TimeSpan.FromTicks(Math.Min(FirstPause.Ticks << (int)Math.Min(beyond, 16), LongestPause.Ticks))
            : TimeSpan.Zero;

        public void Fail()
        {
            long failures;
            lock (_lock)
                (failures, LastFailure) = (_failures = Failures + 1, backoff.Clock.Now);
            if (failures >= FreeFailures)
                backoff.Slowed?.Invoke(name, address, failures);
        }

        public void Reset()
        {
            lock (_lock)
                (_failures, LastFailure) = (0, default);
        }

        /// <summary>Notes that the credential of this name has worked from here.</summary>
        public void Prove(string credential)
        {
            lock (_lock)
                _proven.Add(credential);
        }

        public bool HasProven(string credential)
        {
            lock (_lock)
                return _proven.Contains(credential);
        }
    }
}
