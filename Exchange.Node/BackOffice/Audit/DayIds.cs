using Exchange.Actors.Time;

namespace Exchange.Node.BackOffice.Audit;

/// <summary>The trade ids and public order ids that all books together have used on each trading day.</summary>
internal sealed class DayIds
{
    /// <summary>Rows come in order of time, so only a book that catches up after an outage goes back to an earlier day.</summary>
    private const int DaysKept = 2;

    private readonly List<Day> _days = [];

    public void Use(TradeId id, Timestamp time, Place place)
    {
        if (DayOf(time) is var day && !day.Trades.Add(id))
            place.Flag(Check.Ids, $"trade id {id} is used twice on {day.Date:O}");
    }

    public void Use(PublicId id, OrderId order, Timestamp time, Place place)
    {
        if (DayOf(time) is var day && !day.Orders.Add(id))
            place.Flag(Check.Ids, $"public id {id}, given to order {order}, is used twice on {day.Date:O}");
    }

    private Day DayOf(Timestamp time)
    {
        foreach (var day in _days)
        {
            if (time >= day.Start && time < day.End)
                return day;
        }
        if (_days.Count > DaysKept)
            _days.Remove(_days.MinBy(day => day.Date)!);
        var date = TradingDay.Of(time);
        _days.Add(new Day(date, TradingDay.Start(date), TradingDay.End(date), [], []));
        return _days[^1];
    }

    private sealed record Day(DateOnly Date, Timestamp Start, Timestamp End, HashSet<TradeId> Trades, HashSet<PublicId> Orders);
}
