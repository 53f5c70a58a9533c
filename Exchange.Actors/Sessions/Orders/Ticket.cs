using Exchange.Actors.Journal;
using MessagePack;

namespace Exchange.Actors.Sessions;

/// <summary>How an order named its instrument and its sender, for its reports to repeat.</summary>
/// <param name="OnBehalfOf">The member that a service bureau named.</param>
[MessagePackObject]
internal sealed record Naming(
    [property: Key(0)] string Symbol,
    [property: Key(1)] string Currency,
    [property: Key(2)] string? IdSource = null,
    [property: Key(3)] string? SecurityId = null,
    [property: Key(4)] string? Exchange = null,
    [property: Key(5)] string? OnBehalfOf = null)
{
    /// <summary>For a protocol that names an instrument by its id.</summary>
    public static readonly Naming None = new("", "");

    /// <summary>The ISIN and market, if the order gave its instrument by them.</summary>
    public ListingKey? ByIsin() =>
        this is { IdSource: "4", SecurityId: { } isin, Exchange: { } mic } ? new ListingKey(isin, mic) : null;
}

/// <summary>How ATP names a request, which has no client id: by its sequence number. The tag is the member's own.</summary>
[MessagePackObject]
internal readonly record struct RequestRef([property: Key(0)] uint Number, [property: Key(1)] ulong UserTag);

/// <summary>A new order as a member gave it, whatever the protocol.</summary>
/// <param name="Cross">Makes it a trade capture report.</param>
/// <param name="Ref">In place of a client id, which is then empty. An amendment changes its tag and not its number.</param>
[MessagePackObject]
internal sealed record Ticket(
    [property: Key(0)] string ClientId,
    [property: Key(1)] ActorId Book,
    [property: Key(2)] Naming Naming,
    [property: Key(3)] OrderTerms Terms,
    [property: Key(4)] OrderDetails Details,
    [property: Key(5)] CrossTerms? Cross = null,
    [property: Key(6)] RequestRef? Ref = null)
{
    /// <summary>A cross's id is apart from the orders', so it stands behind a character that none of those can have.</summary>
    public const char CrossIdPrefix = '\t';
}

/// <summary>An amendment or cancel as a member gave it. What is left out stays as it is.</summary>
/// <param name="NamedId">The id by which it named the order.</param>
[MessagePackObject]
internal sealed record Change(
    [property: Key(0)] bool IsCancel,
    [property: Key(1)] string ClientId,
    [property: Key(2)] string NamedId,
    [property: Key(3)] Quantity? Quantity = null,
    [property: Key(4)] Price? Price = null,
    [property: Key(5)] Quantity? Display = null,
    [property: Key(6)] DetailsChange? Details = null,
    [property: Key(7)] RequestRef? Ref = null);

/// <summary>Which orders to cancel all at once, and why.</summary>
/// <param name="ClientId">The id of the member's request, if it made one.</param>
/// <param name="OnBehalfOf">As in <see cref="Naming"/>.</param>
[MessagePackObject]
internal sealed record Withdrawal(
    [property: Key(0)] CancelReason Reason,
    [property: Key(1)] string? ClientId = null,
    [property: Key(2)] InstrumentId? Instrument = null,
    [property: Key(3)] Side? Side = null,
    [property: Key(4)] string? OnBehalfOf = null);
