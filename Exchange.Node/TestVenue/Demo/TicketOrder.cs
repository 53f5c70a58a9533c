using System.Text.Json.Serialization;
using Exchange.Actors.Sessions.Fix;

namespace Exchange.Node.TestVenue.Demo;

internal sealed record TicketFill(long Trade, long Quantity, string? Price, [property: JsonRequired] bool Broken = false);

/// <summary>An order from the console's ticket, as its execution reports tell it.</summary>
/// <param name="Number">Its ClOrdID.</param>
/// <param name="Key">The key of the request that entered it.</param>
internal sealed record TicketOrder(long Number, string Key, string Symbol, OrderTerms Terms)
{
    /// <summary>The venue's id for it.</summary>
    public string? Order { get; private init; }

    public TicketState State { get; init; }

    public string? Cause { get; init; }

    public TicketFill[] Fills { get; private init; } = [];

    public bool IsOpen => State is TicketState.Pending or TicketState.Resting;

    public TicketOrder After(byte[] report)
    {
        long trade = FixFramer.Number(report, Tag.TrdMatchId).GetValueOrDefault();
        if (FixFramer.Is(report, Tag.ExecTransType, '1'))
            return this with { Fills = [.. Fills.Select(fill => fill with { Broken = fill.Broken || fill.Trade == trade })] };
        string? type = FixFramer.Text(report, Tag.ExecType);
        return this with
        {
            Order = type == "8" ? null : FixFramer.Text(report, Tag.OrderId),
            State = type switch { "0" or "1" => TicketState.Resting, "2" => TicketState.Filled, "4" or "C" => TicketState.Cancelled, "8" => TicketState.Rejected, _ => State },
            Cause = FixFramer.Text(report, Tag.Text),
            Fills = type is "1" or "2"
                ? [.. Fills, new TicketFill(trade, FixFramer.Number(report, Tag.LastShares).GetValueOrDefault(), FixFramer.Text(report, Tag.LastPx))]
                : Fills,
        };
    }
}

internal enum TicketState
{
    Pending,
    Resting,
    Filled,
    Cancelled,
    Rejected,
}
