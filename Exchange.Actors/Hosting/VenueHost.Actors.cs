using Akka.Actor;
using Akka.Cluster;
using Exchange.Actors.Books;
using Exchange.Actors.Journal;
using Exchange.Actors.MarketData;
using Exchange.Actors.Sessions;
using Exchange.Actors.Sessions.Atp;
using Exchange.Actors.Sessions.Fix;
using Exchange.Actors.Supervisors;
using Exchange.Actors.Time;

namespace Exchange.Actors.Hosting;

// What each kind of actor is made with.
internal sealed partial class VenueHost
{
    private async Task StartActorsAsync(Founding founding, AuctionTimes auctions, FeedAddresses feeds)
    {
        var surroundings = new Surroundings(_router, Clock, cause => _failure.TrySetResult(cause), Settings.GetByteSize("snapshot-after").GetValueOrDefault())
        {
            IsShared = _witness is not null,
            Residents = Residents,
            Damaged = Damaged,
            Lag = Lag,
            Sync = _sync = Database.DeferSyncs(cause => _failure.TrySetResult(cause)),
        };
        var ccps = Settings.GetStringList("atp-ccps");
        var services = new SessionServices(Identity, Directory, Elapsed, session => session.Settings.Protocol switch
        {
            SessionProtocol.Fix or SessionProtocol.DropCopy => new FixProtocol(session),
            SessionProtocol.Atp => new AtpProtocol(session, ccps),
            _ => null,
        })
        { MaxOpenOrders = Settings.GetInt("gateway.max-open-orders"), Utc = SteadyClock.Shared, IsStopped = Damaged.Has };
        SessionMeters = services.Meters;

        // A feed handler lives in real time, however fast the venue's clock runs.
        TimeSpan? feedTimeout = Settings.GetString("primary-feed-timeout") == "off" ? null : Settings.GetTimeSpan("primary-feed-timeout") * founding.Clock.Speed;
        var marketData = new FeedServices(Identity.Mic, Identity.AodMic, feeds, FeedRates.From(Settings), Elapsed);
        var presenceSources = new PresenceSources(Database, AskAsync<object>);
        var presenceInterval = Settings.GetTimeSpan("presence-interval");
        Props PropsOf(ActorId actor) => actor.Kind switch
        {
            _ when Damaged.Waiting(actor) is { } damage => Props.Create(() => new StoppedActor(damage, _router)),
            ActorKind.Continuous => Props.Create(() => new ContinuousBookActor(actor, surroundings)),
            ActorKind.Aod => Props.Create(() => new AodBookActor(actor, surroundings, auctions)),
            ActorKind.Mac => Props.Create(() => new MacBookActor(actor, surroundings, auctions)),
            ActorKind.Capture => Props.Create(() => new CaptureBookActor(actor, surroundings)),
            ActorKind.Liquidity => Props.Create(() => new LiquiditySupervisor(actor, surroundings, presenceSources, presenceInterval)),
            ActorKind.Session => Props.Create(() => new SessionActor(actor, surroundings, services)),
            ActorKind.Instruments => Props.Create(() => new InstrumentSupervisor(surroundings)),
            ActorKind.Members => Props.Create(() => new SessionSupervisor(surroundings)),
            ActorKind.SelfTrades => Props.Create(() => new SelfTradeSupervisor(surroundings)),
            ActorKind.Records => Props.Create(() => new RecordKeeper(surroundings)),
            ActorKind.Kills => Props.Create(() => new KillSwitch(surroundings)),
            ActorKind.Day => Props.Create(() => new DaySupervisor(surroundings)),
            ActorKind.Primary => Props.Create(() => new PrimarySupervisor(surroundings, feedTimeout)),
            ActorKind.Operations => Props.Create(() => new OperationsDesk(surroundings)),
            ActorKind.Feed => Props.Create(() => new FeedActor(surroundings, marketData)),
            _ => throw new ArgumentOutOfRangeException(nameof(actor), actor, null),
        };

        var placement = new SessionPlacement(Cluster.Get(System).SelfAddress.NodeName());
        var safety = new SafetyActions(this, _stopping.Token);
        Damaged.Found += damage =>
        {
            NodeAgent.On(System, Cluster.Get(System).SelfAddress).Tell(damage);
            _ = Task.Run(() => safety.ContainAsync(damage));
        };
        await _router.StartAsync(System, PropsOf, placement);
        Action drain = () => _drain.TrySetResult(), downed = OnDowned;
        System.ActorOf(Props.Create(() => new NodeAgent(Residents, Damaged, placement, _witness, drain, downed)), NodeAgent.Name);
        System.ActorOf(Props.Create(() => new Caretaker(_router, Directory)), "caretaker");
        _ = Task.WhenAny(System.WhenTerminated, _witness?.Removed ?? System.WhenTerminated).ContinueWith(_ => OnDowned(), TaskScheduler.Default);
    }
}
