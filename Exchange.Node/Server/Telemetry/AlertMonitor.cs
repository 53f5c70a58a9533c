using System.Collections.Concurrent;
using System.Net;
using Akka.Actor;
using Akka.Cluster;
using Exchange.Actors.Hosting;
using Exchange.Actors.Journal;
using Exchange.Actors.Sessions;
using Exchange.Actors.Telemetry;
using Exchange.Node.Server.Access;
using Serilog;

namespace Exchange.Node.Server.Telemetry;

/// <summary>
/// Raises a node's alerts from its counters, away from the order path. What concerns the whole venue is left to the oldest node that is reachable,
/// so that it is raised once. Each check that asks an actor has its own loop, so a stalled actor never delays local checks.
/// </summary>
internal sealed class AlertMonitor(
    ActorSystem system, VenueClient venue, VenueIntake intake, NodeClocks clocks, NodeLifetime lifetime, AlertSettings settings, AlertBoard board,
    SessionMonitor sessions, FeedMonitor feeds, HealthMonitor health, RatioMonitor ratios, RefusedLogons logons) : IAsyncDisposable
{
    private const int IntervalsPerRatioCheck = 5;

    private readonly Cluster _cluster = Cluster.Get(system);
    private readonly ConcurrentDictionary<string, Timestamp> _lost = new();
    private readonly Lock _checkingNodes = new();
    private readonly CancellationTokenSource _stop = new();
    private Task _loops = Task.CompletedTask;
    private volatile MemberSnapshot _members = new(new MemberStates([], []));
    private long _membersVersion = -1;
    private volatile bool _hasOfferedFiles;

    public void Start()
    {
        system.ActorOf(Props.Create(() => new MonitorActor(this, board, sessions, ratios, logons)), MonitorQueries.ActorName);
        _loops = Task.WhenAll(
            RepeatAsync(1, CheckThisNodeAsync), RepeatAsync(1, RefreshMembersAsync), RepeatAsync(1, CheckFeedsAsync),
            RepeatAsync(1, CheckFilesAsync), RepeatAsync(IntervalsPerRatioCheck, CheckRatiosAsync));
    }

    private bool WatchesVenue => _cluster.State is var state
        && state.Members.Except(state.Unreachable).Where(member => member.Status == MemberStatus.Up)
            .Min(Akka.Cluster.Member.AgeOrdering)?.UniqueAddress == _cluster.SelfUniqueAddress;

    /// <param name="failures">That address's failures so far. A new alert counts them all.</param>
    public void NoteFailedLogon(string name, IPAddress from, long failures) => board.Raise(
        AlertKind.FailedLogons, name, $"Logons from {from} keep failing, and are slowed.", board.IsActive(AlertKind.FailedLogons, name) ? 1 : failures);

    /// <summary>Raises the alerts for the node's files that the venue has held back, and follows those from now on.</summary>
    public void WatchFiles()
    {
        health.CheckStart();
        _hasOfferedFiles = true;
    }

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await _loops;
        _stop.Dispose();
    }

    private async Task RepeatAsync(int checks, Func<CancellationToken, Task> check)
    {
        for (var stop = _stop.Token; !stop.IsCancellationRequested && !lifetime.Failure.IsCompleted;)
        {
            try
            {
                await Task.Delay(checks * settings.CheckEvery, stop);
                await check(stop);
            }
            catch (Exception failure) when (failure is OperationCanceledException or VenueException || lifetime.Failure.IsCompleted)
            {
                // The node is stopping, or a supervisor is away and will be asked again.
            }
            catch (Exception failure)
            {
                Log.Error(failure, "A check for alerts failed");
            }
        }
    }

    private Task CheckThisNodeAsync(CancellationToken stop)
    {
        sessions.Check(_members);
        CheckNodes();
        health.Check();
        return Task.CompletedTask;
    }

    private void CheckNodes()
    {
        // The check loop and the actor both call this. The lock stops a stale list from ending a newer alert.
        lock (_checkingNodes)
        {
            foreach (var forgotten in _lost.Where(node => node.Value <= clocks.Elapsed.Now))
                _lost.TryRemove(forgotten);
            board.Hold(AlertKind.UnreachableNode, WatchesVenue ? _lost.Keys.Select(node => (node, $"{node} does not answer, or was removed as lost and is not back.")) : []);
        }
    }

    private async Task RefreshMembersAsync(CancellationToken stop)
    {
        long version = venue.Directory.LoginsVersion;
        if (version != _membersVersion)
            _members = new(await venue.AskAsync<MemberStates>(ActorId.SessionSupervisor, new GetMembers(), stop));
        _membersVersion = version;
    }

    private async Task CheckFeedsAsync(CancellationToken stop) => board.Hold(AlertKind.SilentFeed, WatchesVenue ? await feeds.SilentAsync(stop) : []);

    private async Task CheckFilesAsync(CancellationToken stop)
    {
        if (!_hasOfferedFiles)
            return;
        await intake.RenewAsync(stop);
        health.CheckFiles();
    }

    private async Task CheckRatiosAsync(CancellationToken stop)
    {
        if ((WatchesVenue ? await ratios.BreachesAsync(_members, settings.Ratios, stop) : []) is { } breaches)
            board.Hold(AlertKind.OrderToTrade, breaches);
    }

    // A node can be unreachable for less time than there is between two checks.
    private void Note(Akka.Cluster.Member member, bool isLost)
    {
        string node = member.Address.NodeName();
        if (isLost && member.UniqueAddress != _cluster.SelfUniqueAddress && !_cluster.IsTerminated)
            _lost[node] = clocks.Elapsed.Now + settings.LostNodeFor;
        else
            _lost.TryRemove(node, out _);
        CheckNodes();
    }

    /// <summary>Answers other nodes' queries, and subscribes to cluster membership events.</summary>
    private sealed class MonitorActor : ReceiveActor
    {
        public MonitorActor(AlertMonitor monitor, AlertBoard board, SessionMonitor sessions, RatioMonitor ratios, RefusedLogons logons)
        {
            Receive<GetAlerts>(_ => Sender.Tell(new NodeAlerts(board.All)));
            Receive<GetSessions>(_ => Sender.Tell(new NodeSessions(sessions.Activity)));
            Receive<GetRefusedLogons>(query => Sender.Tell(new NodeRefusedLogons(logons.Find(query))));
            Receive<GetRatioSuspects>(query => Sender.Tell(ratios.Suspects(monitor._members, query)));
            Receive<GetRatioParts>(query => Sender.Tell(ratios.Parts(monitor._members, query)));
            Receive<ClusterEvent.UnreachableMember>(silent => silent.Member.Status != MemberStatus.Exiting, silent => monitor.Note(silent.Member, isLost: true));
            Receive<ClusterEvent.MemberDowned>(downed => monitor.Note(downed.Member, isLost: true));
            Receive<ClusterEvent.ReachableMember>(
                back => back.Member.Status is not (MemberStatus.Down or MemberStatus.Removed), back => monitor.Note(back.Member, isLost: false));
            Receive<ClusterEvent.MemberUp>(up => monitor.Note(up.Member, isLost: false));
            Receive<ClusterEvent.IClusterDomainEvent>(_ => { });
            monitor._cluster.Subscribe(Self, ClusterEvent.InitialStateAsEvents, typeof(ClusterEvent.IMemberEvent), typeof(ClusterEvent.IReachabilityEvent));
        }
    }
}
