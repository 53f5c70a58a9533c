using Exchange.Actors.Sessions;

namespace Exchange.Node.BackOffice.Audit;

internal enum NoticeKind
{
    Accepted,

    /// <summary>What an accepted order came to on entry, for a session that asks.</summary>
    Outcome,
    Rejected,

    /// <summary>A POCR order that would have traded.</summary>
    WouldTrade,
    Filled,
    Amended,
    Cancelled,
    Expired,

    /// <summary>A new peak, a new tick table or the Market at Close lock.</summary>
    Restated,

    /// <summary>An amendment or cancel that its book turned down.</summary>
    Refused,

    /// <summary>A request that the session turned down itself.</summary>
    Declined,
    Withdrawn,
    Busted,
    Reviewed,
}

/// <summary>An order as its member should know it.</summary>
/// <param name="Executed">In trades that stand.</param>
/// <param name="Unmatched">What the Market at Close lock took off it.</param>
internal readonly record struct OrderView(Side Side, long Quantity, Price? Limit, long Executed, long Leaves, bool IsCross, long Unmatched);

/// <summary>One thing that a member must be told, in no protocol's terms. What is null is not known, or does not apply.</summary>
/// <param name="Side">The member's side of the trade.</param>
/// <param name="Count">How many orders a withdrawal cancelled.</param>
internal sealed record Notice(
    NoticeKind Kind, OrderId? Id = null, string? ClientId = null, OrderView? Order = null, Traded? Trade = null, Side? Side = null, int? Count = null)
{
    /// <summary>The book's event.</summary>
    public object? Event { get; init; }

    /// <summary>The amendment or cancel that it answers.</summary>
    public Change? Request { get; init; }

    /// <summary>The order's number, with its latest tag.</summary>
    public RequestRef? Ref { get; init; }

    public override string ToString() => $"{Kind}{(Id is null ? "" : $" for order {Id}")}{(Trade is { } trade ? $" in trade {trade.Id}" : "")}";
}
