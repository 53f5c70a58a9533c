using Exchange.Actors.Journal;

namespace Exchange.Node.BackOffice.Reports;

/// <summary>The codes of the order records. docs/reports.md says which are our own.</summary>
internal static class OrderCodes
{
    public static string Event(OrderEvent e) => e.Kind switch
    {
        OrderEventKind.Accepted => "NEWO",
        OrderEventKind.Rejected => "REMO",
        OrderEventKind.Amended => "REME",
        OrderEventKind.Traded => e.Order.Leaves.IsZero ? "FILL" : "PARF",
        OrderEventKind.Refreshed or OrderEventKind.Restated => "REMA",
        OrderEventKind.Locked => "CHMO",
        OrderEventKind.Cancelled => ((Cancelled)e.Record).Reason switch
        {
            CancelReason.Member => "CAME",
            CancelReason.Expired or CancelReason.Imbalance or CancelReason.Ioc or CancelReason.Fok => "EXPI",
            _ => "CAMO",
        },
        OrderEventKind.Refused => "REFU",
        OrderEventKind.Busted => "BUST",
        OrderEventKind.Carried => "CARR",
        _ => throw new ArgumentOutOfRangeException(nameof(e), e.Kind, null),
    };

    public static string? Status(OrderEvent e) => e.Order.Priority is null ? null : e.LeavesBefore.IsZero && e.Order.Leaves.IsZero ? "INAC" : "ACTI";

    public static string? Validity(TrackedOrder order) => order.TimeInForce switch
    {
        null => null,
        TimeInForce.Gtd => order.ExpireAt is null ? "GTDV" : "GTSV",
        TimeInForce.Ioc => "IOCV",
        TimeInForce.Fok => "FOKV",
        _ => "DAVY",
    };

    public static string? Restriction(TrackedOrder order) => order.Book?.Kind == ActorKind.Mac ? "SESR" : order.TimeInForce == TimeInForce.Gfa ? "VFAR" : null;

    /// <summary>A date stands for its last instant in UTC.</summary>
    public static Timestamp? ValidUntil(TrackedOrder order) =>
        order.ExpireAt ?? (order.ExpireOn is { } day ? Timestamp.FromUtc(day.ToDateTime(TimeOnly.MinValue)) + (TimeSpan.FromDays(1) - TimeSpan.FromMicroseconds(1)) : null);

    public static string? Type(TrackedOrder order) =>
        order.Book?.Kind == ActorKind.Capture ? $"{Words.Of(order.Cross)}-cross".TrimStart('-')
        : order.Book?.Kind == ActorKind.Mac ? "market-at-close"
        : order is { Type: { } type, Display: not null } ? $"{Words.Of(type)}-iceberg"
        : Words.Of(order.Type);

    public static string Book(Instrument instrument, ActorKind? book) => $"{instrument.Umtf}/{Words.Of(book)}";

    public static string? Phase(ActorKind? book, bool isOpen) => book switch
    {
        ActorKind.Mac => "MACT",
        ActorKind.Capture => "TROE",
        _ when !isOpen => null,
        ActorKind.Aod => "ODAU",
        _ => "COTR",
    };
}
