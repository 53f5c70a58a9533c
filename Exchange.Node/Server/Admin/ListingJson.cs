using System.ComponentModel.DataAnnotations;

namespace Exchange.Node.Server.Admin;

internal sealed record StatusJson(
    DateTimeOffset Time, DateOnly Day, string Phase, string? CalendarWarning, int Instruments, int InstrumentsStopped,
    IEnumerable<FeedJson> Feeds, IEnumerable<RateJson> Rates);

internal sealed record FeedJson(string Feed, DateTimeOffset LastHeard, int Quotes);

internal sealed record RateJson(string Currency, decimal PerEuro);

internal sealed record TokenJson(string Name, [AllowedValues("viewer", "operator")] string Role);

/// <param name="Order">The order's id as text, since not every reader of JSON keeps 17 digits.</param>
internal sealed record RestingOrderJson(
    string Order, [AllowedValues("continuous", "aod", "mac")] string Book, [AllowedValues("buy", "sell")] string Side,
    decimal? Price, long Leaves, long Shown, string? Member, string? Session);

internal sealed record QuoteJson(string? Symbol, decimal? Bid, decimal? Ask, string Feed);

internal sealed record ReviewJson(
    long Trade, string? Symbol, decimal Price, long Quantity, string? Buyer, string? Seller, string? AskedBy,
    DateTimeOffset Traded, DateTimeOffset Opened);

// The records below only describe answers in the OpenAPI document. The answers are built from the venue files' cells.
internal sealed record InstrumentJson(
    long Id, string Umtf, string Description, string Isin, string Currency, string Mic, string TickName,
    decimal? ReferencePrice, decimal? Adt, string Type, decimal? Collar, decimal? PassiveCollar, long? MaxQuantity,
    string? Ric, string? VenueRic, string? Group, bool Aod, bool Mac,
    [AllowedValues("active", "halted", "suspended", "removed")] string Status, bool? PtmLevy, string? NextTickName,
    string? Open, string? Close, string? AuctionEnd);

internal sealed record MemberJson(
    string Member, string Name, string Lei, bool Stp, string Flow, decimal? ConsiderationLimit, string Ccp,
    bool SuppressSelfClearing, string OffTick, string? Contacts, string? Markets, string? Lp,
    [AllowedValues("active", "suspended", "killed")] string Status);

internal sealed record SessionJson(
    string Session, string Member, string Protocol, bool CancelOnDisconnect, long MaxMessagesPerSecond, string? Flow,
    string? AllowedAddresses, string? Copies, [AllowedValues("active", "suspended", "killed")] string Status,
    [AllowedValues("active", "suspended", "killed")] string MemberStatus, bool? Connected, string? Node, long? OpenOrders,
    long? RequestsPerSecond, bool? Throttled);
