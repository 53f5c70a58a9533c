using System.Security.Cryptography;
using System.Text;
using Akka.Actor;
using Akka.Cluster;
using Akka.Configuration;
using Exchange.Actors.Books;
using Exchange.Actors.Journal;
using Exchange.Actors.Sessions;
using Exchange.Actors.Sessions.Fix;
using Exchange.Actors.Supervisors;
using Exchange.Actors.Time;

namespace Exchange.Actors.Hosting;

/// <param name="Config">Settings that override akka.hocon.</param>
/// <param name="StartAt">Venue time at the very first start; later starts keep the offset.</param>
/// <param name="Clock">Replaces the venue's own clock, for scenarios and tests.</param>
/// <param name="Elapsed">Replaces the clock of heartbeats and rate limits, for tests.</param>
internal sealed record HostOptions(Config? Config = null, Timestamp? StartAt = null, int Speed = 1, IClock? Clock = null, IClock? Elapsed = null);

/// <summary>The venue cannot do what it was asked, for a cause that an operator can act on.</summary>
internal sealed class VenueException(string cause) : Exception(cause);

/// <summary>One node's share of the cluster: the actor system, its shard regions and its way in to them.</summary>
internal sealed class VenueHost : IAsyncDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);
    private static readonly TimeSpan FirstPause = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(2);

    private readonly ShardRouter _router = new();
    private readonly TaskCompletionSource<string> _failure = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private byte[] _salt = [];

    private VenueHost(ActorSystem system, Database database)
    {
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

    public IRouter Router => _router;

    public IClock Clock { get; private set; } = new VenueClock(ClockSetting.RealTime);

    public IClock Elapsed { get; private set; } = new ElapsedClock();

    /// <summary>Completes, with the cause, if the node has to stop.</summary>
    public Task<string> Failure => _failure.Task;

    public static async Task<VenueHost> StartAsync(Database database, HostOptions options)
    {
        var host = new VenueHost(ActorSystem.Create("exchange", SystemSetup.For(database, options.Config)), database);
        try
        {
            await host.JoinAsync(options);
            return host;
        }
        catch
        {
            await host.DisposeAsync();
            throw;
        }
    }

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
            if (act.Action is PutInstrument or PutSession or SetStatus)
                await RefreshDirectoryAsync(waiting.Token);
            return finished;
        }
        catch (OperationCanceledException) when (!stop.IsCancellationRequested)
        {
            return await AskAsync<ActionRecord>(ActorId.Operations, act with { Wait = false }, stop);
        }
    }

    /// <summary>Takes the venue files into the journal, and returns once every session and book in use goes by them.</summary>
    /// <param name="ticksFrom">When a changed tick table starts to apply; by default as §9 has it.</param>
    public async Task TakeInAsync(VenueDefinition venue, Timestamp? ticksFrom = null, CancellationToken stop = default)
    {
        MemberSession[] sessions = [.. venue.Sessions.AsParallel().AsOrdered().Select(session => session with { Password = HashOf(session) })];
        SelfTradePolicy[] policies = [.. venue.Members.Select(member => new SelfTradePolicy(member.Code, member.PreventSelfTrades))];
        await AskAsync<Done>(ActorId.DaySupervisor, new CalendarRecorded(venue.Calendar), stop);
        await IdleAsync(ActorId.DaySupervisor, stop);
        await AskAsync<Done>(ActorId.InstrumentSupervisor, new FileInstruments(venue.Instruments, venue.Rates, ticksFrom ?? TradingDay.TickChange(Clock.Now)), stop);
        await AskAsync<Done>(ActorId.SessionSupervisor, new FileMembers(venue.Members, sessions), stop);
        await AskAsync<Done>(ActorId.SelfTradeSupervisor, new FileSelfTradeSettings(policies), stop);
        foreach (var supervisor in (ActorId[])[ActorId.SelfTradeSupervisor, ActorId.InstrumentSupervisor, ActorId.SessionSupervisor])
            await IdleAsync(supervisor, stop);
        await RefreshDirectoryAsync(stop);
    }

    public async Task RefreshDirectoryAsync(CancellationToken stop = default)
    {
        Directory.Update(await AskAsync<Listings>(ActorId.InstrumentSupervisor, new GetListings(Directory.ListingsVersion), stop));
        Directory.Update(await AskAsync<Logins>(ActorId.SessionSupervisor, new GetLogins(Directory.LoginsVersion), stop));
    }

    public async ValueTask DisposeAsync() => await System.Terminate();

    private async Task IdleAsync(ActorId actor, CancellationToken stop)
    {
        while (!(await AskAsync<Progress>(actor, new GetProgress(), stop)).IsIdle)
            await Task.Delay(1, stop);
    }

    private async Task JoinAsync(HostOptions options)
    {
        var auctions = AuctionTimes.From(Settings);
        if (auctions.Fault is { } fault)
            throw new VenueException(fault);
        var cluster = Cluster.Get(System);
        var joined = cluster.JoinAsync(cluster.SelfAddress);
        var founding = await FoundAsync(options);
        (_salt, Clock, Elapsed) = (founding.Salt, options.Clock ?? new VenueClock(founding.Clock), options.Elapsed ?? Elapsed);
        await joined;

        var surroundings = new Surroundings(_router, Clock, cause => _failure.TrySetResult(cause), Settings.GetByteSize("snapshot-after").GetValueOrDefault());
        var services = new SessionServices(Identity, Directory, Elapsed, session => session.Settings.Protocol == SessionProtocol.Fix ? new FixProtocol(session) : null);

        // A feed handler lives in real time, however fast the venue's clock runs.
        TimeSpan? feedTimeout = Settings.GetString("primary-feed-timeout") == "off" ? null : Settings.GetTimeSpan("primary-feed-timeout") * founding.Clock.Speed;
        await _router.StartAsync(System, actor => actor.Kind switch
        {
            ActorKind.Continuous => Props.Create(() => new ContinuousBookActor(actor, surroundings)),
            ActorKind.Aod => Props.Create(() => new AodBookActor(actor, surroundings, auctions)),
            ActorKind.Mac => Props.Create(() => new MacBookActor(actor, surroundings, auctions)),
            ActorKind.Capture => Props.Create(() => new CaptureBookActor(actor, surroundings)),
            ActorKind.Kills => Props.Create(() => new KillSwitch(surroundings)),
            ActorKind.Day => Props.Create(() => new DaySupervisor(surroundings)),
            ActorKind.Primary => Props.Create(() => new PrimarySupervisor(surroundings, feedTimeout)),
            ActorKind.Operations => Props.Create(() => new OperationsDesk(surroundings)),
            ActorKind.Session => Props.Create(() => new SessionActor(actor, surroundings, services)),
            ActorKind.Instruments => Props.Create(() => new InstrumentSupervisor(surroundings)),
            ActorKind.Members => Props.Create(() => new SessionSupervisor(surroundings)),
            ActorKind.SelfTrades => Props.Create(() => new SelfTradeSupervisor(surroundings)),
            _ => throw new ArgumentOutOfRangeException(nameof(actor), actor, null),
        });
        System.ActorOf(Props.Create(() => new Caretaker(_router, Directory)), "caretaker");
        _ = System.WhenTerminated.ContinueWith(_ => _failure.TrySetResult("The node has left the cluster."), TaskScheduler.Default);
    }

    private async Task<Founding> FoundAsync(HostOptions options)
    {
        Founding Propose() => new(
            options is { StartAt: null, Speed: 1 } ? ClockSetting.RealTime : ClockSetting.StartingAt(options.StartAt ?? Clock.Now, options.Speed),
            RandomNumberGenerator.GetBytes(16));

        var result = new TaskCompletionSource<Founding>(TaskCreationOptions.RunContinuationsAsynchronously);
        System.ActorOf(Founder.Props(Propose, result));
        try
        {
            return await result.Task;
        }
        catch (Exception failure)
        {
            throw new VenueException($"The journal cannot be opened: {failure.GetBaseException().Message.TrimEnd('.')}. Nothing was changed.");
        }
    }

    // A scenario's session has no socket, and so no password.
    private string HashOf(MemberSession session) => session.Protocol == SessionProtocol.Scenario || Passwords.LooksHashed(session.Password)
        ? session.Password
        : Passwords.Hash(session.Password, HMACSHA256.HashData(_salt, Encoding.UTF8.GetBytes(session.Name))[..16]);
}
