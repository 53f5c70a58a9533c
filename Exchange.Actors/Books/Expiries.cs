using Exchange.Actors.Time;

namespace Exchange.Actors.Books;

/// <summary>When a GTD order that names a date ends. A book knows only times, so the calendar is read for it here.</summary>
internal static class Expiries
{
    /// <summary>Turns an order's date into that day's close, and marks an order that names a time of its own.</summary>
    public static NewOrder Timed(in NewOrder order, MarketCalendar calendar)
    {
        if (order.Terms.ExpireAt is not null)
            return order with { Stamp = order.Stamp with { Rules = order.Stamp.Rules | MemberRules.HasOwnExpiry } };
        return order.Terms.ExpireOn is { } day
            ? order with { Terms = order.Terms with { ExpireAt = CloseOn(day, calendar), ExpireOn = null } }
            : order;
    }

    /// <summary>Where an expiry at the close goes when the calendar is corrected.</summary>
    /// <remarks>The first release did not mark an order's own time, so any time but the close stays as it is.</remarks>
    public static Timestamp Moved(Timestamp expiry, MarketCalendar before, MarketCalendar after)
    {
        var day = DateOnly.FromDateTime(VenueTime.Local(expiry));
        return expiry == CloseOn(day, before) ? CloseOn(day, after) : expiry;
    }

    // An order that is good until a holiday ends when the market would have closed.
    private static Timestamp CloseOn(DateOnly day, MarketCalendar calendar) =>
        VenueTime.At(day, (calendar.On(day).Hours ?? calendar.Usual).Close);
}
