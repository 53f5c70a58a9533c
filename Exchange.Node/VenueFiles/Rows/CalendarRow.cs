namespace Exchange.Node.VenueFiles;

internal static class CalendarRow
{
    public static readonly Layout Layout = new("calendar.csv", Required: ["mic", "date"], Optional: ["open", "close", "auction_end", "type", "closed"]);

    // §9: members are logged on between these times.
    private static readonly TimeOnly Earliest = new(7, 15);
    private static readonly TimeOnly Latest = new(18, 30);

    private static readonly TimeSpan UsualAuction = MarketCalendar.StandardHours.AuctionEnd - MarketCalendar.StandardHours.Close;
    private static readonly string[] Times = ["open", "close", "auction_end"];

    /// <summary>The entry, or null after faults.</summary>
    public static CalendarEntry? Parse(CsvRow row)
    {
        row.Require(["mic"]);
        bool closed = row.Switch("closed") ?? false;
        var entry = new CalendarEntry(row.Mic("mic")!, row.Date("date"), closed || row.IsRefused("closed") ? null : Hours(row), row.Choice("type", InstrumentRow.Types));
        if (closed && row["date"].Length == 0)
            row.Fault("date", "a closed day needs its date");
        foreach (string column in Times.Where(column => closed && row[column].Length > 0))
            row.Refuse(column, "is given for a closed day; leave it blank");
        return row.IsSound ? entry : null;
    }

    private static DayHours? Hours(CsvRow row)
    {
        foreach (string column in Times[..2].Where(column => row[column].Length == 0))
            row.Fault(column, "a time is required, unless closed is yes");
        if ((Time(row, "open"), Time(row, "close"), Time(row, "auction_end")) is not ({ } open, { } close, var end))
            return null;
        var hours = new DayHours(open, close, end ?? close.Add(UsualAuction));
        if (close <= open)
            row.Refuse("close", "is not after the open");
        else if (hours.AuctionEnd <= close)
            row.Refuse("auction_end", "is not after the close");
        else if (hours.AuctionEnd > Latest && !row.IsRefused("auction_end"))
            row.Refuse("close", $"leaves no time for the closing auction before {Latest:HH:mm}");
        return hours;
    }

    private static TimeOnly? Time(CsvRow row, string column)
    {
        var time = row.Time(column);
        if (time is null || (time >= Earliest && time <= Latest))
            return time;
        row.Refuse(column, $"is not between {Earliest:HH:mm} and {Latest:HH:mm}, venue time");
        return null;
    }
}
