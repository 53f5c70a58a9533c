using Akka.Actor;
using Akka.Cluster;
using Akka.Configuration;
using Exchange.Actors.Journal;
using Exchange.Actors.Sessions;
using Exchange.Actors.Supervisors;
using Exchange.Actors.Time;

namespace Exchange.Actors.Hosting;

/// <summary>One node's share of the cluster: the actor system, its shard regions and its way in to them.</summary>
internal sealed partial class VenueHost : IAsyncDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);
    private static readonly TimeSpan FirstPause = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(2);

    private readonly ShardRouter _router;
    private readonly TaskCompletionSource<string> _failure = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource _drain = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly CancellationTokenSource _stopping = new();
    private readonly ClusterWitness? _witness;
    private byte[] _salt = [];
    private GroupSync? _sync;

    private VenueHost(ActorSystem system, Database database, ClusterWitness? witness)
    {
        _witness = witness;
        _router = new ShardRouter(Residents);
        Damaged = new DamagedActors(Residents);
        System = system;
        Database = database;
        Settings = system.Settings.Config.GetConfig("exchange");
        Identity = new VenueIdentity(Settings.GetString("comp-id"), Settings.GetString("mic"), Settings.GetString("aod-mic"));
    }

    public ActorSystem System { get; }

    public Database Database { get; }

    /// <summary>The <c>exchange</c> section of akka.hocon, with overrides.</summary>
    public Config Settings { get; }

    public VenueIdentity Identity { get; }

    public VenueDirectory Directory { get; } = new();

    public NoticeCopy Notices { get; } = new();

    public IRouter Router => _router;

    public IClock Clock { get; private set; } = new VenueClock(ClockSetting.RealTime);

    public IClock Elapsed { get; private set; } = new ElapsedClock();

    /// <summary>Completes, with the cause, if the node has to stop.</summary>
    public Task<string> Failure => _failure.Task;

    /// <summary>Completes when an operator has asked this node to hand over and exit.</summary>
    public Task DrainAsked => _drain.Task;

    public Residents Residents { get; } = new();

    /// <summary>Of every session that has lived on this node.</summary>
    public IReadOnlyDictionary<SessionId, SessionMeter> SessionMeters { get; private set; } = new Dictionary<SessionId, SessionMeter>();

    /// <summary>Whether the node can do its work just now.</summary>
    public bool IsHealthy => !Failure.IsCompleted && JournalFault is null;

    /// <summary>Why nothing can be acknowledged just now, if that is so.</summary>
    public string? JournalFault =>
        _witness?.IsDatabaseUp == false ? "the database does not answer"
        : _witness?.State.Blocked is { } blocker ? $"a write is stuck, waiting for {blocker}"
        : Database.Writes.IsStuck || _sync?.Waited > WriteHealth.StuckAfter ? "a write is stuck"
        : Database.Writes.IsFailing ? "its writes fail"
        : null;

    public DamagedActors Damaged { get; }

    public ClockLag Lag { get; } = new();

    /// <summary>See <see cref="DatabaseState.ClockAhead"/>. It is zero on SQLite.</summary>
    public TimeSpan AheadOfDatabase => _witness?.State.ClockAhead ?? TimeSpan.Zero;

    /// <summary>The loss for which this node halts the venue as it starts, if any.</summary>
    public LostRows? EarlierLoss => _witness?.EarlierLoss;

    /// <summary>The node's name in the cluster, as host:port.</summary>
    public string Address => Cluster.Get(System).SelfAddress.NodeName();

    /// <summary>An actor's instrument or session, as operators know it.</summary>
    public string NameOf(ActorId actor) => (actor.IsOfInstrument
        ? Directory.Find(new InstrumentId(actor.Number))?.Umtf
        : Directory.AllLogins.FirstOrDefault(login => ActorId.Of(login.Id) == actor)?.Name) ?? actor.ToString();

    public bool HasRole(string role) => Cluster.Get(System).SelfRoles.Contains(role);

    /// <summary>Asks a durable actor, again if need be, since it may be moving. A <see cref="Declined"/> becomes a <see cref="VenueException"/>.</summary>
    public async Task<T> AskAsync<T>(ActorId to, object request, CancellationToken stop = default)
    {
        using var asking = CancellationTokenSource.CreateLinkedTokenSource(stop);
        try
        {
            var answers = new List<Task<object>>();
            for (var pause = FirstPause; ; pause = TimeSpan.FromTicks(Math.Min(2 * pause.Ticks, LongestPause.Ticks)))
            {
                answers.Add(_router.AskAsync(to, request, Patience, asking.Token));
                var again = Task.Delay(request is IUnrepeatable ? Timeout.InfiniteTimeSpan : pause, asking.Token);
                var first = await Task.WhenAny([Failure, .. answers, again]);
                stop.ThrowIfCancellationRequested();
                if (first == Failure)
                    throw new VenueException(await Failure);
                if (first is Task<object> answer)
                    return await answer is Declined declined ? throw new VenueException(declined.Cause) : (T)await answer;
            }
        }
        catch (AskTimeoutException)
        {
            throw new VenueException($"{to} has not answered for {Patience.TotalMinutes} minutes.");
        }
        finally
        {
            await asking.CancelAsync();
        }
    }

    /// <summary>Journals an operator's action and waits for it. If it is not finished in time, the record says who has yet to do their part.</summary>
    public async Task<ActionRecord> ActAsync(Act act, TimeSpan patience, CancellationToken stop = default)
    {
        if (act.Action is PutSession put)
            act = act with { Action = put with { After = put.After with { Password = HashOf(put.After) } } };
        using var waiting = CancellationTokenSource.CreateLinkedTokenSource(stop);
        waiting.CancelAfter(patience);
        try
        {
            var finished = await AskAsync<ActionRecord>(ActorId.Operations, act, waiting.Token);
            if (act.Action is PutInstrument or PutSession or SetStatus or ConfirmFiles)
                await RefreshDirectoryAsync(waiting.Token);
            return finished;
        }
        catch (OperationCanceledException) when (!stop.IsCancellationRequested)
        {
            return await AskAsync<ActionRecord>(ActorId.Operations, act with { Wait = false }, stop);
        }
    }

    public async Task RefreshDirectoryAsync(CancellationToken stop = default)
    {
        Directory.Update(await AskAsync<Listings>(ActorId.InstrumentSupervisor, new GetListings(Directory.ListingsVersion), stop));
        await RefreshLoginsAsync(stop);
    }

    public async Task RefreshLoginsAsync(CancellationToken stop) =>
        Directory.Update(await AskAsync<Logins>(ActorId.SessionSupervisor, new GetLogins(Directory.LoginsVersion), stop));
}
