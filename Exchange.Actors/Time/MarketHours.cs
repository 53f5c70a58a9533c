using Exchange.Actors.Matching;

namespace Exchange.Actors.Time;

internal static class MarketHours
{
    /// <summary>A day's hours as instants; null if the market does not open.</summary>
    public static TradingHours? HoursOn(this MarketCalendar calendar, DateOnly day) => calendar.On(day) is (_, var (open, close, auctionEnd), var captureClose)
        ? new TradingHours(VenueTime.At(day, open), VenueTime.At(day, close), VenueTime.At(day, auctionEnd), VenueTime.At(day, captureClose))
        : null;
}
