using System.Collections.Concurrent;
using Exchange.Actors.Durability;
using Exchange.Actors.Hosting;
using Exchange.Actors.Journal;
using Exchange.Actors.Sessions;
using Exchange.Actors.Telemetry;

namespace Exchange.Node.Server.Telemetry;

/// <summary>Turns the counters of this node's sessions into rates and alerts. One thread checks, and any may read.</summary>
internal sealed class SessionWatch(
    SessionServices services, LocalActors localActors, ClusterNodes nodes, NodeClocks clocks, AlertSettings settings, AlertBoard board)
{
    private static readonly TimeSpan RateOver = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan ThrottledFor = TimeSpan.FromSeconds(3);

    private readonly ConcurrentDictionary<SessionId, Pace> _paces = new();
    private readonly Dictionary<(AlertKind, string), Run> _runs = [];
    private Timestamp _sampled = clocks.Elapsed.Now;

    /// <summary>Of the sessions that live here now.</summary>
    public SessionActivity[] Activity
    {
        get
        {
            var (node, now) = (nodes.Self, clocks.Elapsed.Now);
            return [.. from each in services.Meters
                       where localActors.Has(ActorId.Of(each.Key))
                       let pace = _paces.GetValueOrDefault(each.Key)
                       select new SessionActivity(each.Key, node, each.Value.IsConnected, each.Value.OpenOrders, pace.PerSecond, now < pace.ThrottledUntil)];
        }
    }

    public void Check(Roll roll)
    {
        // Until the first roll call, a sample would use up its second and measure nobody.
        if (roll.Sessions.Count == 0)
            return;
        var now = clocks.Elapsed.Now;
        var span = now - _sampled;
        _sampled = span >= RateOver ? now : _sampled;
        foreach (var sessions in roll.Sessions)
        {
            long selfTrades = 0;
            foreach (var (id, session, _) in sessions)
            {
                if (!services.Meters.TryGetValue(id, out var meter))
                    continue;
                CheckPace(id, session, meter, span);
                CheckEvents(session.Name, meter);
                selfTrades += sessions.Sum(other => meter.TradesAgainst.Read(other.Id.Value));
            }
            string member = roll.Codes[sessions.Key];
            Count(AlertKind.SelfTrade, member, selfTrades, settings.SelfTrades, () => $"{member} has traded with itself on the continuous book.");
        }
    }

    private void CheckPace(SessionId id, MemberSession session, SessionMeter meter, TimeSpan span)
    {
        var (pace, now, requests, stalls) = (_paces.GetValueOrDefault(id), clocks.Elapsed.Now, meter.Requests, meter.Stalls);
        if (span >= RateOver)
            pace = pace with { Requests = requests, PerSecond = (long)Math.Round((requests - pace.Requests) / span.TotalSeconds) };
        bool hasStalled = stalls != pace.Stalls;
        _paces[id] = hasStalled ? pace with { Stalls = stalls, ThrottledUntil = now + ThrottledFor } : pace;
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
        if (!_runs.TryGetValue((kind, subject), out var run))
            _runs[(kind, subject)] = run = new Run();
        if (run.Take(total, clocks.Elapsed.Now, settings.Window, board.IsActive(kind, subject) ? 1 : threshold) is > 0 and var count)
            board.Raise(kind, subject, text(), count);
    }

    private readonly record struct Pace(long Requests, long PerSecond, long Stalls, Timestamp ThrottledUntil);

    /// <summary>The events of one kind and subject that are in no alert yet.</summary>
    private sealed class Run
    {
        private readonly Queue<(Timestamp Time, long Count)> _recent = new();
        private long _total;

        /// <summary>Gives those within the window once there are enough, and otherwise none.</summary>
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
