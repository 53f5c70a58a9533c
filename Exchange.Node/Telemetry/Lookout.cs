using System.Collections.Concurrent;
using System.Net;
using Akka.Actor;
using Akka.Cluster;
using Exchange.Actors.Hosting;
using Exchange.Actors.Journal;
using Exchange.Actors.Sessions;
using Exchange.Actors.Telemetry;
using Exchange.Node.Access;
using Serilog;

namespace Exchange.Node.Telemetry;

/// <summary>
/// Raises a node's alerts from its counters, away from the order path. What concerns the whole venue is left to the oldest node that is reachable,
/// so that it is raised once. Checks that wait for an answer have loops of their own, and never hold up those that say why none comes.
/// </summary>
internal sealed class Lookout : IAsyncDisposable
{
    private const int ChecksForEachOfRatios = 5;

    private readonly VenueHost _host;
    private readonly AlertSettings _settings;
    private readonly Cluster _cluster;
    private readonly FeedWatch _feeds;
    private readonly HealthWatch _health;
    private readonly ConcurrentDictionary<string, Timestamp> _lost = new();
    private readonly Lock _checkingNodes = new();
    private readonly CancellationTokenSource _stop = new();
    private readonly Task _loops;
    private volatile Roll _roll = new(new MemberStates([], []));
    private long _rollVersion = -1;
    private volatile bool _hasOfferedFiles;

    /// <param name="feeds">The price feeds that are expected to speak on every trading day.</param>
    public Lookout(VenueHost host, AlertSettings settings, string[] feeds)
    {
        (_host, _settings, _cluster, _feeds) = (host, settings, Cluster.Get(host.System), new FeedWatch(host, feeds));
        Board = new AlertBoard(host.Clock, host.Elapsed, settings.Window);
        Sessions = new SessionWatch(host, settings, Board);
        Logons = new RefusedLogons(host.Clock, host.Address);
        _health = new HealthWatch(host, Board);
        host.System.ActorOf(Props.Create(() => new Spokesman(this)), Survey.ActorName);
        _loops = Task.WhenAll(
            RepeatAsync(1, CheckHereAsync), RepeatAsync(1, CallRollAsync), RepeatAsync(1, CheckFeedsAsync),
            RepeatAsync(1, CheckFilesAsync), RepeatAsync(ChecksForEachOfRatios, CheckRatiosAsync));
    }

    public AlertBoard Board { get; }

    public SessionWatch Sessions { get; }

    public RefusedLogons Logons { get; }

    private bool WatchesVenue => _cluster.State is var state
        && state.Members.Except(state.Unreachable).Where(member => member.Status == MemberStatus.Up)
            .Min(Akka.Cluster.Member.AgeOrdering)?.UniqueAddress == _cluster.SelfUniqueAddress;

    /// <param name="failures">How many that address has had, which are all counted when they begin an alert.</param>
    public void NoteFailedLogon(string name, IPAddress from, long failures) => Board.Raise(
        AlertKind.FailedLogons, name, $"Logons from {from} keep failing, and are slowed.", Board.IsActive(AlertKind.FailedLogons, name) ? 1 : failures);

    /// <summary>Raises the alerts for the node's files that the venue has held back, and follows those from now on.</summary>
    public void WatchFiles()
    {
        _health.CheckFiles();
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
        for (var stop = _stop.Token; !stop.IsCancellationRequested && !_host.Failure.IsCompleted;)
        {
            try
            {
                await Task.Delay(checks * _settings.CheckEvery, stop);
                await check(stop);
            }
            catch (Exception failure) when (failure is OperationCanceledException or VenueException || _host.Failure.IsCompleted)
            {
                // The node is stopping, or a supervisor is away and will be asked again.
            }
            catch (Exception failure)
            {
                Log.Error(failure, "A check for alerts failed");
            }
        }
    }

    private Task CheckHereAsync(CancellationToken stop)
    {
        Sessions.Check(_roll);
        CheckNodes();
        _health.Check();
        return Task.CompletedTask;
    }

    private void CheckNodes()
    {
        // Two threads come here, and an older list must not end what a newer one has raised.
        lock (_checkingNodes)
        {
            foreach (var forgotten in _lost.Where(node => node.Value <= _host.Elapsed.Now))
                _lost.TryRemove(forgotten);
            Board.Hold(AlertKind.UnreachableNode, WatchesVenue ? _lost.Keys.Select(node => (node, $"{node} does not answer, or was removed as lost and is not back.")) : []);
        }
    }

    private async Task CallRollAsync(CancellationToken stop)
    {
        long version = _host.Directory.LoginsVersion;
        if (version != _rollVersion)
            (_roll, _rollVersion) = (new Roll(await _host.AskAsync<MemberStates>(ActorId.SessionSupervisor, new GetMembers(), stop)), version);
    }

    private async Task CheckFeedsAsync(CancellationToken stop) => Board.Hold(AlertKind.SilentFeed, WatchesVenue ? await _feeds.SilentAsync(stop) : []);

    private async Task CheckFilesAsync(CancellationToken stop)
    {
        if (!_hasOfferedFiles)
            return;
        await _host.Files.RenewAsync(stop);
        _health.CheckFiles();
    }

    private async Task CheckRatiosAsync(CancellationToken stop)
    {
        if ((WatchesVenue ? await RatioWatch.BreachesAsync(_host, _roll, _settings.Ratios, stop) : []) is { } breaches)
            Board.Hold(AlertKind.OrderToTrade, breaches);
    }

    // A node can be unreachable for less time than there is between two checks.
    private void Note(Akka.Cluster.Member member, bool isLost)
    {
        string node = member.Address.NodeName();
        if (isLost && member.UniqueAddress != _cluster.SelfUniqueAddress && !_cluster.IsTerminated)
            _lost[node] = _host.Elapsed.Now + _settings.LostNodeFor;
        else
            _lost.TryRemove(node, out _);
        CheckNodes();
    }

    /// <summary>Answers other nodes, and hears of their comings and goings.</summary>
    private sealed class Spokesman : ReceiveActor
    {
        public Spokesman(Lookout lookout)
        {
            Receive<GetAlerts>(_ => Sender.Tell(new NodeAlerts(lookout.Board.All)));
            Receive<GetSessions>(_ => Sender.Tell(new NodeSessions(lookout.Sessions.Activity)));
            Receive<GetRefusedLogons>(query => Sender.Tell(new NodeRefusedLogons(lookout.Logons.Find(query))));
            Receive<GetRatioSuspects>(query => Sender.Tell(RatioWatch.Suspects(lookout._host, lookout._roll, query)));
            Receive<GetRatioParts>(query => Sender.Tell(RatioWatch.Parts(lookout._host, lookout._roll, query)));
            Receive<ClusterEvent.UnreachableMember>(silent => silent.Member.Status != MemberStatus.Exiting, silent => lookout.Note(silent.Member, isLost: true));
            Receive<ClusterEvent.MemberDowned>(downed => lookout.Note(downed.Member, isLost: true));
            Receive<ClusterEvent.ReachableMember>(
                back => back.Member.Status is not (MemberStatus.Down or MemberStatus.Removed), back => lookout.Note(back.Member, isLost: false));
            Receive<ClusterEvent.MemberUp>(up => lookout.Note(up.Member, isLost: false));
            Receive<ClusterEvent.IClusterDomainEvent>(_ => { });
            lookout._cluster.Subscribe(Self, ClusterEvent.InitialStateAsEvents, typeof(ClusterEvent.IMemberEvent), typeof(ClusterEvent.IReachabilityEvent));
        }
    }
}
