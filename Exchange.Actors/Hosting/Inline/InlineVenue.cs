using Exchange.Actors.Books;
using Exchange.Actors.Durability;
using Exchange.Actors.Journal;
using Exchange.Actors.MarketData;
using Exchange.Actors.Sessions;
using Exchange.Actors.Supervisors;
using Exchange.Actors.Time;
using Serilog;

namespace Exchange.Actors.Hosting;

/// <summary>
/// The second driver: the same state machines and durable core as in a node, on the caller's thread, with a journal in memory.
/// Messages are dealt with in the order sent, so the same steps always give the same bytes. Its tasks are complete when they are returned.
/// </summary>
internal sealed class InlineVenue : ISteppedVenue, IActorClient
{
    private readonly Queue<(InlineActor Actor, Action Turn)> _turns = new();
    private readonly Queue<Action> _measurements = new();
    private readonly Dictionary<ActorId, InlineActor> _actors = [];
    private readonly HashSet<ActorId> _changedBooks = [];
    private readonly VenueSettings _settings;
    private readonly CoreSettings _core;
    private readonly SessionServices _sessions;
    private readonly PresenceSources _presence;
    private Timestamp _time;
    private long _listingsVersion = VenueDirectory.NotLoaded;
    private bool _isMeasuring;

    /// <param name="salt">See <see cref="Founding"/>.</param>
    public InlineVenue(VenueSettings settings, Timestamp start, byte[] salt)
    {
        (_settings, Clock, Journal) = (settings, new ManualClock(start), new JournalReader(Rows));
        var (directory, hasher, still) = (new VenueDirectory(), new PasswordHasher(salt), new ManualClock(default));
        _core = new CoreSettings(Clock, still, settings.SnapshotAfterBytes);
        _sessions = settings.ForSessions(directory, still, Clock, isStopped: _ => false);
        Client = new VenueClient(this, directory, hasher);
        Intake = new VenueIntake(Client, hasher, settings.Identity, Clock, NodeRoles.Both);
        _presence = new PresenceSources(Journal, Client.AskAsync<object>, (read, _) => Task.FromResult(read()));
        foreach (var supervisor in ActorId.Supervisors)
            ActorOf(supervisor);
    }

    public ManualClock Clock { get; }

    public VenueClient Client { get; }

    public VenueIntake Intake { get; }

    public JournalReader Journal { get; }

    public MemoryJournal Rows { get; } = new();

    public NodeMeters Meters { get; } = new();

    public ILogger Log { get; init; } = Serilog.Log.Logger;

    public Timestamp NextDeadline => _actors.Values.Min(actor => actor.NextDeadline);

    public Task SettleAsync(CancellationToken stop)
    {
        Run(stop);
        return Task.CompletedTask;
    }

    public IEnumerable<ActorId> TakeChangedBooks()
    {
        ActorId[] books = [.. _changedBooks];
        _changedBooks.Clear();
        return books;
    }

    public Task RestartAsync(CancellationToken stop)
    {
        Run(stop);
        InlineActor[] stopped = [.. _actors.Values];
        _actors.Clear();
        foreach (var actor in stopped)
        {
            actor.Discard();
            ActorOf(actor.Id);
        }
        return SettleAsync(stop);
    }

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;

    /// <summary>The actor, which is started if it is not running.</summary>
    public InlineActor ActorOf(ActorId id)
    {
        if (!_actors.TryGetValue(id, out var actor))
            (_actors[id] = actor = new InlineActor(id, this, _core, Create)).Post(Tick.Turn);
        return actor;
    }

    public void Enqueue(InlineActor actor, Action turn) => _turns.Enqueue((actor, turn));

    public void Append(ActorId actor, string persistenceId, byte[] row)
    {
        Rows.Append(persistenceId, row);
        if (actor.IsBook)
            _changedBooks.Add(actor);
    }

    Task<object> IActorClient.AskAsync(ActorId to, object request, CancellationToken stop)
    {
        object? answer = null;
        Run(stop);
        ActorOf(to).Post(request, (Action<object>)(given => answer = given));
        Run(stop);
        return Task.FromResult(answer ?? throw new VenueException($"{to} has not answered {request.GetType().Name}."));
    }

    private StateMachine Create(Batch batch) => batch.Actor.Kind switch
    {
        ActorKind.Continuous => new ContinuousBookMachine(batch),
        ActorKind.Aod => new AodBookMachine(batch, _settings.Auctions),
        ActorKind.Mac => new MacBookMachine(batch, _settings.Auctions),
        ActorKind.Capture => new CaptureBookMachine(batch),
        ActorKind.Liquidity => new LiquidityMachine(batch, new PresenceWorker(this, batch.Actor), _settings.Liquidity),
        ActorKind.Session => new SessionMachine(batch, _sessions),
        ActorKind.Instruments => new InstrumentsMachine(batch, starter: default),
        ActorKind.Members => new MembersMachine(batch),
        ActorKind.SelfTrades => new SelfTradeMachine(batch),
        ActorKind.Records => new RecordKeeperMachine(batch),
        ActorKind.Kills => new KillSwitchMachine(batch),
        ActorKind.Day => new DayMachine(batch),
        ActorKind.Primary => new PrimaryMachine(batch, _settings.Primary),
        ActorKind.Operations => new OperationsMachine(batch),
        ActorKind.Feed => new FeedMachine(batch, _settings.Identity.Mic, _settings.Identity.AodMic, transmitter: default),
        _ => throw new ArgumentOutOfRangeException(nameof(batch), batch.Actor, null),
    };

    // Runs until nothing is left to do. A measurement asks other actors, which comes back here, so one runs at a time.
    private void Run(CancellationToken stop)
    {
        stop.ThrowIfCancellationRequested();
        if (_time != Clock.Now)
        {
            _time = Clock.Now;
            foreach (var actor in _actors.Values.Where(actor => actor.NextDeadline <= _time))
                actor.Post(Tick.Turn);
        }

        // As on a node, sessions look at their orders again when the instruments have changed.
        if (_listingsVersion != Client.Directory.ListingsVersion)
        {
            _listingsVersion = Client.Directory.ListingsVersion;
            ActorOf(ActorId.SessionSupervisor).Post(new WakeAll());
        }

        do
        {
            while (_turns.TryDequeue(out var next))
            {
                next.Turn();
                if (next.Actor.NextDeadline <= _time)
                    next.Actor.Post(Tick.Turn);
            }
        }
        while (MeasureNext());
    }

    private bool MeasureNext()
    {
        if (_isMeasuring || !_measurements.TryDequeue(out var measure))
            return false;
        _isMeasuring = true;
        measure();
        _isMeasuring = false;
        return true;
    }

    private sealed class PresenceWorker(InlineVenue venue, ActorId supervisor) : IPresenceWorker
    {
        public void Measure(PresenceReader reader, Timestamp until) => venue._measurements.Enqueue(() =>
        {
            var work = venue._presence.CatchUpAsync(reader, until, CancellationToken.None);
            venue.ActorOf(supervisor).Post(new PresenceMeasured(work.Exception?.GetBaseException()));
        });

        public void Cancel()
        {
            // Actors are discarded only at rest, when no measurement is waiting.
        }
    }
}
