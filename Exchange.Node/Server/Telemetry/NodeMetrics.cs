using Akka.Actor;
using Akka.Cluster;
using Exchange.Actors.Durability;
using Exchange.Actors.Journal;
using Exchange.Actors.Sessions;
using Exchange.Actors.Telemetry;
using Prometheus;

namespace Exchange.Node.Server.Telemetry;

/// <summary>One node's figures for Prometheus. They are read from the actors' plain counters at each scrape, so an order pays nothing for them.</summary>
internal sealed class NodeMetrics
{
    public const string ContentType = "text/plain; version=0.0.4; charset=utf-8";

    private static readonly string[] MemberStates = ["joining", "up", "leaving", "unreachable"];

    private readonly CollectorRegistry _registry = Metrics.NewCustomRegistry();
    private readonly List<Action> _readers = [];
    private readonly Lock _reading = new();
    private readonly MetricFactory _factory;

    public NodeMetrics(ActorSystem system, SessionServices services, LocalActors localActors, SessionMonitor sessions,
        AlertBoard board, Readiness readiness)
    {
        _factory = Metrics.WithCustomRegistry(_registry);
        DotNetStats.Register(_registry);
        var pauses = _factory.CreateCounter("dotnet_gc_pause_seconds_total", "Time for which garbage collections have stopped the process.");
        _readers.Add(() => pauses.IncTo(GC.GetTotalPauseDuration().TotalSeconds));
        Counter("dotnet_allocated_bytes_total", "Bytes allocated on the managed heap.", () => GC.GetTotalAllocatedBytes());
        Gauge("dotnet_thread_pool_queue_length", "Work that waits for a thread.", () => ThreadPool.PendingWorkItemCount);
        AddSessions(services, localActors, sessions);
        AddJournal(localActors);
        AddCluster(system, board, readiness);
    }

    public async Task WriteAsync(Stream output, CancellationToken stop)
    {
        lock (_reading)
            _readers.ForEach(read => read());
        await _registry.CollectAndExportAsTextAsync(output, stop);
    }

    private static string StateOf(Akka.Cluster.Member member, ClusterEvent.CurrentClusterState cluster) =>
        cluster.Unreachable.Contains(member) || member.Status == MemberStatus.Down ? "unreachable"
        : member.Status switch { MemberStatus.Up => "up", MemberStatus.Joining or MemberStatus.WeaklyUp => "joining", _ => "leaving" };

    private void AddSessions(SessionServices services, LocalActors localActors, SessionMonitor sessions)
    {
        long Total(Func<SessionMeter, long> read) => services.Meters.Sum(each => read(each.Value));
        long Here(Func<SessionMeter, long> read) => services.Meters.Where(each => localActors.Has(ActorId.Of(each.Key))).Sum(each => read(each.Value));
        var meters = localActors.Meters;
        Counter("exchange_requests_total", "Orders, crosses, amendments and cancels taken in from members.", () => Total(meter => meter.Requests));
        Counter("exchange_trades_total", "Trades, each counted on its buyer's gateway.", () => Total(meter => meter.Trades));
        var rejects = _factory.CreateCounter("exchange_rejects_total", "Requests turned down. Those that reached no book are declined.", "reason");
        foreach (var reasons in Enum.GetValues<RejectReason>().GroupBy(reason => reason == RejectReason.None ? "declined" : reason.Word()))
            _readers.Add(() => rejects.WithLabels(reasons.Key).IncTo(Total(meter => reasons.Sum(reason => meter.Rejects[(int)reason]))));
        Histogram("exchange_answer_seconds", "From a session taking a new order in to releasing its answer, by weighted samples.", meters.Answers);
        Gauge("exchange_sessions_connected", "Sessions that are logged on here.", () => Here(meter => meter.IsConnected ? 1 : 0));
        Gauge("exchange_sessions_throttled", "Sessions held back by their rate limits.", () => sessions.Activity.Count(session => session.IsThrottled));
        Gauge("exchange_open_orders", "Open orders of the sessions here.", () => Here(meter => meter.OpenOrders));
        Gauge("exchange_unanswered_requests", "Requests that books have yet to answer.", () => Here(meter => meter.Unanswered));
        Gauge("exchange_socket_backlog_bytes", "Output that members have yet to read.", () => meters.Backlogs.Sum());
        Gauge("exchange_socket_backlog_max_bytes", "The most output that one member has yet to read.", () => meters.Backlogs.DefaultIfEmpty().Max());
    }

    private void AddJournal(LocalActors localActors)
    {
        var meters = localActors.Meters;
        Histogram("exchange_journal_write_seconds", "From an actor handing a row to the journal to hearing that it is on disk.", meters.Writes);
        Counter("exchange_journal_rows_total", "Rows written.", () => meters.Rows);
        Counter("exchange_journal_bytes_total", "Bytes in the rows written.", () => meters.Bytes);
        Counter("exchange_journal_failures_total", "Writes that failed.", () => meters.Failures);
        Counter("exchange_feed_messages_total", "Messages numbered for the real-time and Market at Close feeds.", () => meters.FeedMessages);
        Gauge("exchange_undelivered_bytes", "Messages between actors that are not acknowledged yet.", () => localActors.All.Sum(actor => actor.Value.UndeliveredBytes));
        Gauge("exchange_books", "Books that live here.", () => localActors.All.Count(actor => actor.Key.IsBook));
    }

    private void AddCluster(ActorSystem system, AlertBoard board, Readiness readiness)
    {
        var cluster = Cluster.Get(system);
        Gauge("exchange_ready", "1 while the node can do its work.", () => readiness.IsReady ? 1 : 0);
        var members = _factory.CreateGauge("exchange_cluster_members", "The cluster's nodes, as this one sees them.", "state");
        var alerts = _factory.CreateGauge("exchange_alerts_active", "Active alerts that this node keeps.", "kind", "severity");
        _readers.Add(() =>
        {
            var (state, all) = (cluster.State, board.All);
            foreach (string word in MemberStates)
                members.WithLabels(word).Set(state.Members.Count(member => StateOf(member, state) == word));
            foreach (var kind in Enum.GetValues<AlertKind>())
                alerts.WithLabels(JsonText.Word(kind), AlertBoard.Severity(kind)).Set(all.Count(alert => alert.IsActive && alert.Kind == kind));
        });
    }

    private void Counter(string name, string help, Func<long> read)
    {
        var counter = _factory.CreateCounter(name, help);
        _readers.Add(() => counter.IncTo(read()));
    }

    private void Gauge(string name, string help, Func<long> read)
    {
        var gauge = _factory.CreateGauge(name, help);
        _readers.Add(() => gauge.Set(read()));
    }

    // New samples are observed at their bucket's mean. That lies in the bucket, so counts and sum both stay exact.
    private void Histogram(string name, string help, Timings timings)
    {
        var histogram = _factory.CreateHistogram(name, help, new HistogramConfiguration { Buckets = [.. Timings.Bounds.Select(bound => bound / 1e6)] });
        _readers.Add(() =>
        {
            foreach (var (count, microseconds) in timings.Take().Where(bucket => bucket.Count > 0))
                histogram.Observe((double)microseconds / count / 1e6, count);
        });
    }
}
