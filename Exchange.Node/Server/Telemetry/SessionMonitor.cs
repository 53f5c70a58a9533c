using System.Collections.Concurrent;
using Exchange.Actors.Durability;
using Exchange.Actors.Hosting;
using Exchange.Actors.Journal;
using Exchange.Actors.Sessions;
using Exchange.Actors.Telemetry;

namespace Exchange.Node.Server.Telemetry;

/// <summary>Turns the counters of this node's sessions into rates and alerts. One thread checks, and any may read.</summary>
internal sealed class SessionMonitor(
    SessionServices services, LocalActors localActors, ClusterNodes nodes, NodeClocks clocks, AlertSettings settings, AlertBoard board)
{
    private static readonly TimeSpan RateOver = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan ThrottledFor = TimeSpan.FromSeconds(3);

    private readonly ConcurrentDictionary<SessionId, RequestRate> _rates = new();
    private readonly Dictionary<(AlertKind, string), EventWindow> _windows = [];
    private Timestamp _sampled = clocks.Elapsed.Now;

    /// <summary>The activity of the sessions that events on this node now.</summary>
    public SessionActivity[] Activity
    {
        get
        {
            var (node, now) = (nodes.Self, clocks.Elapsed.Now);
            return [.. from each in services.Meters
                       where localActors.Has(ActorId.Of(each.Key))
                       let rate = _rates.GetValueOrDefault(each.Key)
                       select new SessionActivity(
                           each.Key, node, each.Value.IsConnected, each.Value.OpenOrders, rate.PerSecond, now < rate.ThrottledUntil)];
        }
    }

    public void Check(MemberSnapshot members)
    {
        // Wait for the first list of members: a sample now would restart the interval and measure no session.
        if (members.Sessions.Count == 0)
            return;
        var now = clocks.Elapsed.Now;
        var span = now - _sampled;
        _sampled = span >= RateOver ? now : _sampled;
        foreach (var sessions in members.Sessions)
        {
            long selfTrades = 0;
            foreach (var (id, session, _) in sessions)
            {
                if (!services.Meters.TryGetValue(id, out var meter))
                    continue;
                CheckRate(id, session, meter, span);
                CheckEvents(session.Name, meter);
                selfTrades += sessions.Sum(other => meter.TradesAgainst.Read(other.Id.Value));
            }
            string member = members.Codes[sessions.Key];
            Count(AlertKind.SelfTrade, member, selfTrades, settings.SelfTrades, () => $"{member} has traded with itself on the continuous book.");
        }
    }

    private void CheckRate(SessionId id, MemberSession session, SessionMeter meter, TimeSpan span)
    {
        var (rate, now, requests, stalls) = (_rates.GetValueOrDefault(id), clocks.Elapsed.Now, meter.Requests, meter.Stalls);
        if (span >= RateOver)
            rate = rate with { Requests = requests, PerSecond = (long)Math.Round((requests - rate.Requests) / span.TotalSeconds) };
        bool hasStalled = stalls != rate.Stalls;
        _rates[id] = hasStalled ? rate with { Stalls = stalls, ThrottledUntil = now + ThrottledFor } : rate;
        if (hasStalled)
            board.Raise(AlertKind.Throttled, session.Name, $"{session.Name} is held back at its limit of {session.MaxMessagesPerSecond} messages a second.", 1);
    }

    private void CheckEvents(string name, SessionMeter meter)
    {
        Count(AlertKind.CollarRejects, name, meter.Rejects[(int)RejectReason.Collar], settings.CollarRejects,
            () => $"{name} keeps pricing outside the collar, last in {services.Directory.Find(meter.LastOutsideCollar)?.Umtf}.");
        Count(AlertKind.SelfTradesPrevented, name, meter.SelfTradesPrevented, settings.SelfTradesPrevented,
            () => $"Self-trade prevention keeps cancelling orders of {name}.");
        Count(AlertKind.LateCross, name, meter.LateCrosses, 1, () => $"{name} reported trade {meter.LastLateCross} more than a minute after its execution.");
    }

    private void Count(AlertKind kind, string subject, long total, long threshold, Func<string> text)
    {
        if (total == 0)
            return;
        if (!_windows.TryGetValue((kind, subject), out var events))
            _windows[(kind, subject)] = events = new EventWindow();
        if (events.Take(total, clocks.Elapsed.Now, settings.Window, board.IsActive(kind, subject) ? 1 : threshold) is > 0 and var count)
            board.Raise(kind, subject, text(), count);
    }

    private readonly record struct RequestRate(long Requests, long PerSecond, long Stalls, Timestamp ThrottledUntil);

    /// <summary>The events of one kind and subject that are in no alert yet.</summary>
    private sealed class EventWindow
    {
        private readonly Queue<(Timestamp Time, long Count)> _recent = new();
        private long _total;

        /// <summary>Takes the count of events in the window once it reaches the threshold. Until then it gives 0.</summary>
        public long Take(long total, Timestamp now, TimeSpan window, long threshold)
        {
            if (total > _total)
                _recent.Enqueue((now, total - _total));
            _total = total;
            while (_recent.TryPeek(out var oldest) && now - oldest.Time >= window)
                _recent.Dequeue();
            long count = _recent.Sum(each => each.Count);
            if (count < threshold)
                return 0;
            _recent.Clear();
            return count;
        }
    }
}
