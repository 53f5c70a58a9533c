using System.Net;
using System.Net.Sockets;
using Exchange.Actors.Time;

namespace Exchange.Node.Server.Access;

/// <summary>
/// Remembers failed logons by source address and name, and says how long the next attempt has to wait. Nothing is ever barred,
/// and one source's failures cost another nothing, so a stranger cannot lock a member out. Any thread may use it.
/// </summary>
/// <param name="clock">Real time.</param>
internal sealed class LogonBackoff(IClock clock)
{
    public const int FreeFailures = 5;
    public const int MaxSources = 10_000;

    public static readonly TimeSpan FirstPause = TimeSpan.FromMilliseconds(250);

    /// <summary>Well within the time to log on.</summary>
    public static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(2);

    public static readonly TimeSpan ForgottenAfter = TimeSpan.FromMinutes(10);

    private readonly Dictionary<(IPAddress, string), Source> _sources = [];

    public IClock Clock => clock;

    /// <summary>Is told the name, the address and the number of failures so far, for each one that leaves its source slowed.</summary>
    public event Action<string, IPAddress, long>? Slowed;

    public static bool IsLoopback(IPAddress address) => IPAddress.IsLoopback(Plain(address));

    /// <summary>What an address counts as, in any limit for each address. One IPv6 subscriber has a whole /64 to choose from.</summary>
    public static IPAddress SourceOf(IPAddress address) =>
        Plain(address) is { AddressFamily: AddressFamily.InterNetwork } plain ? plain : new IPAddress([.. address.GetAddressBytes()[..8], .. new byte[8]]);

    public Source Of(IPAddress address, string name)
    {
        var key = (SourceOf(address), name);
        lock (_sources)
        {
            if (_sources.TryGetValue(key, out var known))
                return known;

            // Half go at once, so that a flood of addresses does not pay for a sort with each.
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

        /// <summary>For those whose attempts are checked one at a time.</summary>
        public SemaphoreSlim Turn { get; } = new(1);

        public Timestamp LastFailure { get; private set; }

        /// <summary>Those that are not forgotten yet.</summary>
        public long Failures => backoff.Clock.Now - LastFailure < ForgottenAfter ? _failures : 0;

        /// <summary>None at first, and then twice as long with each failure.</summary>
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

        public void Forgive()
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
