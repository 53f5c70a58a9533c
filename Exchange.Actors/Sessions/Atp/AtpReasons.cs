using Exchange.Actors.Durability;
using Exchange.Actors.Journal;
using Exchange.Contracts.Atp;

namespace Exchange.Actors.Sessions.Atp;

/// <summary>Our reasons as ATP's codes.</summary>
internal static class AtpReasons
{
    public static AtpStatus StatusOf(RejectReason reason) => AtpStatus.Rejected(reason switch
    {
        RejectReason.Member => AtpRejectReason.NotAuthorised,
        RejectReason.Closed => AtpRejectReason.MarketClosed,
        RejectReason.Halted => AtpRejectReason.Halted,
        RejectReason.Suspended => AtpRejectReason.Suspended,
        RejectReason.NoReferencePrice => AtpRejectReason.Technical,
        RejectReason.InvalidQuantity or RejectReason.InvalidDisplay or RejectReason.InvalidMinQuantity or RejectReason.MaxQuantity => AtpRejectReason.InvalidQuantity,
        RejectReason.InvalidPrice or RejectReason.UnwantedPrice or RejectReason.WouldTrade => AtpRejectReason.InvalidPrice,
        RejectReason.InvalidType or RejectReason.PostOnlyRequired => AtpRejectReason.InvalidOrderType,
        RejectReason.InvalidDuration or RejectReason.InvalidExpiry => AtpRejectReason.InvalidTimeInForce,
        RejectReason.Tick => AtpRejectReason.PriceOffTick,
        RejectReason.Collar => AtpRejectReason.PriceRange,
        RejectReason.Consideration => AtpRejectReason.MaximumValue,
        RejectReason.IcebergSize or RejectReason.BelowLargeInScale => AtpRejectReason.MinimumConsideration,
        RejectReason.UnknownOrder => AtpRejectReason.OrderNotOpen,
        RejectReason.Locked => AtpRejectReason.AuctionEnded,
        RejectReason.NotEligible or RejectReason.NotAmendable => AtpRejectReason.NotSupported,
        RejectReason.Relisted => AtpRejectReason.UnknownSecurity,
        RejectReason.BookFull => AtpRejectReason.Internal,
        _ => throw new ArgumentOutOfRangeException(nameof(reason), reason, null),
    });

    public static AtpStatus StatusOf(CancelReason reason, Ticket order) => AtpStatus.Cancelled(reason switch
    {
        CancelReason.Member => AtpCancelReason.MemberRequest,
        CancelReason.Ioc or CancelReason.Fok => AtpCancelReason.None,
        CancelReason.PostOnly => AtpCancelReason.PostOnly,
        CancelReason.SelfTrade => AtpCancelReason.SelfTradePrevention,
        CancelReason.Displaced => AtpCancelReason.PostOnlyResting,
        CancelReason.Expired => order.Terms.TimeInForce == TimeInForce.Gfa ? AtpCancelReason.Expired : AtpCancelReason.MarketClose,
        CancelReason.Imbalance => AtpCancelReason.Expired,
        CancelReason.Disconnect => AtpCancelReason.Disconnect,
        CancelReason.Halt or CancelReason.Relisted =>
            order.Book.Kind == ActorKind.Continuous ? AtpCancelReason.ForcedByExchange : AtpCancelReason.Aborted,
        CancelReason.ClosingAuction => AtpCancelReason.Aborted,
        CancelReason.Kill or CancelReason.Operator or CancelReason.Tick => AtpCancelReason.ForcedByExchange,
        CancelReason.Suspension or CancelReason.NoClearing or CancelReason.Retirement => AtpCancelReason.ForcedByExchange,
        _ => throw new ArgumentOutOfRangeException(nameof(reason), reason, null),
    });
}
