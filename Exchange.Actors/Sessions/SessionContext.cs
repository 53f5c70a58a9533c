using System.Collections.Concurrent;
using Exchange.Actors.Durability;
using Exchange.Actors.Journal;
using Exchange.Actors.Time;

namespace Exchange.Actors.Sessions;

/// <summary>How the venue names itself to members.</summary>
internal sealed record VenueIdentity(string CompId, string Mic, string AodMic);

/// <summary>What a node gives each session.</summary>
/// <param name="Elapsed">Real time, for heartbeats and rate limits, however the venue's clock runs.</param>
/// <param name="Protocols">Makes a session's protocol, or null for one that takes no connections.</param>
internal sealed record SessionServices(VenueIdentity Venue, VenueDirectory Directory, IClock Elapsed, Func<SessionContext, ISessionProtocol?> Protocols)
{
    /// <summary>Of every session that has lived on this node.</summary>
    public ConcurrentDictionary<SessionId, SessionMeter> Meters { get; } = new();

    /// <summary>The most orders that one session may have open, or on their way to a book.</summary>
    public required int MaxOpenOrders { get; init; }

    /// <summary>Real time in UTC, which members' engines hold SendingTime against.</summary>
    public required IClock Utc { get; init; }

    /// <summary>Whether a book cannot recover. A request for it would wait for the repair, so the session refuses it instead.</summary>
    public required Func<ActorId, bool> IsStopped { get; init; }
}

/// <summary>What a session gives its protocol.</summary>
internal sealed class SessionContext(ActorId actor, SessionServices services, Batch batch, OrderDesk desk, SessionSettings settings)
{
    public bool HasRoomForOrder => Desk.Blotter.LiveOrders < Services.MaxOpenOrders;

    public ActorId Id => actor;
    public SessionServices Services => services;
    public Batch Batch => batch;
    public OrderDesk Desk => desk;
    public IMachineLog Log => batch.Log;
    public SessionSettings Settings { get; set; } = settings;
}
