using Exchange.Actors.Sessions;

namespace Exchange.Actors.Telemetry;

// What nodes ask each other about what they have seen. None of it is stored.

internal enum AlertKind : byte
{
    CollarRejects,
    Throttled,
    LateCross,
    SelfTrade,
    SelfTradesPrevented,
    OrderToTrade,
    FailedLogons,
    OlderFiles,

    // The rest are critical.
    SilentFeed,
    UnreachableNode,
    JournalFailing,
    JournalDamaged,
    JournalLost,
    WrongClock,
    HeldFiles,
}

internal sealed record Alert(AlertKind Kind, string Subject, string Text, long Count, Timestamp First, Timestamp Last, bool IsActive)
{
    public bool IsCritical => Kind >= AlertKind.SilentFeed;
}

/// <summary>Answered by <see cref="NodeAlerts"/>.</summary>
internal sealed record GetAlerts;

internal sealed record NodeAlerts(Alert[] Alerts);

/// <summary>Answered by <see cref="NodeSessions"/>.</summary>
internal sealed record GetSessions;

internal sealed record SessionActivity(SessionId Id, string Node, bool IsConnected, int OpenOrders, long RequestsPerSecond, bool IsThrottled);

internal sealed record NodeSessions(SessionActivity[] Sessions);

/// <summary>Answered by <see cref="NodeRefusedLogons"/>, newest first.</summary>
/// <param name="Session">Without one, all.</param>
internal sealed record GetRefusedLogons(string? Session, int Limit);

/// <param name="Session">Null unless the connection named a session that exists.</param>
internal sealed record RefusedLogon(
    string Node, string Protocol, string? Session, string Address, string Cause, long Count, Timestamp First, Timestamp Last);

internal sealed record NodeRefusedLogons(RefusedLogon[] Logons);

internal readonly record struct RatioKey(MemberId Member, InstrumentId Instrument);

/// <summary>Asks where a node's own counts are high enough to be part of a breach. Answered by <see cref="RatioSuspects"/>.</summary>
internal sealed record GetRatioSuspects(DateOnly Day, long LimitByNumber, long LimitByVolume, int Nodes);

internal sealed record RatioSuspects(RatioKey[] Keys);

/// <summary>Answered by <see cref="RatioParts"/>, in the same order.</summary>
internal sealed record GetRatioParts(DateOnly Day, RatioKey[] Keys);

internal sealed record RatioParts(OrderCounts[] Counts);
