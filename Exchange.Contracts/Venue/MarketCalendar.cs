namespace Exchange.Contracts;

/// <summary>One day's times on a market of listing, in venue time.</summary>
/// <param name="Close">The end of continuous trading, and the start of the closing auction.</param>
[MessagePackObject]
internal readonly record struct DayHours([property: Key(0)] TimeOnly Open, [property: Key(1)] TimeOnly Close, [property: Key(2)] TimeOnly AuctionEnd);

/// <summary>A market's hours on one date or, without a date, on every ordinary weekday.</summary>
/// <param name="Hours">None on a holiday.</param>
/// <param name="Type">If given, the entry is for that type of instrument alone.</param>
[MessagePackObject]
internal sealed record CalendarEntry(
    [property: Key(0)] string Mic,
    [property: Key(1)] DateOnly? Date,
    [property: Key(2)] DayHours? Hours,
    [property: Key(3)] InstrumentType? Type = null);

/// <summary>A holiday, or a day with hours of its own.</summary>
[MessagePackObject]
internal readonly record struct SpecialDay([property: Key(0)] DateOnly Date, [property: Key(1)] DayHours? Hours, [property: Key(2)] TimeOnly CaptureClose);

/// <summary>When one instrument trades.</summary>
[MessagePackObject]
internal sealed record MarketCalendar([property: Key(0)] DayHours Usual, [property: Key(1)] SpecialDay[] SpecialDays)
{
    /// <summary>§9.</summary>
    public static readonly DayHours StandardHours = new(new(9, 0), new(17, 30), new(17, 35));

    public static readonly TimeOnly StandardCaptureClose = new(17, 45);

    public SpecialDay On(DateOnly day) => Array.FindIndex(SpecialDays, special => special.Date == day) is >= 0 and var index
        ? SpecialDays[index]
        : new SpecialDay(day, day.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday ? null : Usual, StandardCaptureClose);

    public bool Equals(MarketCalendar? other) => other is not null && Usual == other.Usual && SpecialDays.AsSpan().SequenceEqual(other.SpecialDays);

    public override int GetHashCode() => Usual.GetHashCode();
}
