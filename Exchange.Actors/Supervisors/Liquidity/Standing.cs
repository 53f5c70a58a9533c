namespace Exchange.Actors.Supervisors;

/// <summary>Time with the scheme's size on both sides, and the time of which it is a part, in microseconds.</summary>
internal readonly record struct Attendance(long Quoted, long Obliged)
{
    public decimal QuotedSeconds => Quoted / 1_000_000m;

    public decimal ObligedSeconds => Obliged / 1_000_000m;

    /// <summary>Rounded down, so that a miss never reads as the target itself.</summary>
    public decimal? PerCent => Obliged == 0 ? null : decimal.Round(100m * Quoted / Obliged, 2, MidpointRounding.ToZero);

    public bool Reaches(Percent required) => (Int128)Quoted * Percent.Hundred.Raw >= (Int128)Obliged * required.Raw;
}

/// <summary>Where a member stands in one instrument on a day, and in its month up to that day (§3.1).</summary>
/// <param name="Day">While it had the status; if it had none that day, as though it had.</param>
/// <param name="Month">While it had the status.</param>
/// <param name="TwoWayDays">Closed days on which it quoted comparable sizes for half of the obliged time.</param>
internal readonly record struct Standing(MemberId Member, Attendance Day, Attendance Month, Percent RequiredTime, int TwoWayDays, int TradingDays)
{
    /// <summary>Null if it has had no obligation.</summary>
    public bool? Passes => Month.Obliged == 0 ? null : Month.Reaches(RequiredTime);

    public bool IsDeemed => TwoWayDays > 0 && 2 * TwoWayDays >= TradingDays;

    /// <summary>Of every member that has been obliged or has quoted both sides in the month, and of <paramref name="also"/>.</summary>
    public static IEnumerable<Standing> All(IEnumerable<DayPresence> days, DateOnly date, IEnumerable<MemberId> also)
    {
        DayPresence[] month = [.. days.Where(day => day.Day <= date && day.Day >= date.AddDays(1 - date.Day)).OrderBy(day => day.Day)];
        var active = month.SelectMany(day => day.Members).Where(own => own.Quoted + own.TwoWay + own.ProviderObliged > 0).Select(own => own.Member);
        return active.Union(also).OrderBy(member => member.Value).Select(member => Of(member, month, date));
    }

    private static Standing Of(MemberId member, DayPresence[] month, DateOnly date)
    {
        var standing = new Standing(member, default, default, Scheme.Standard.Time, 0, 0);
        foreach (var day in month)
        {
            var own = Array.Find(day.Members, each => each.Member == member);
            long obliged = day.Obliged - own.Exempt;
            standing = new Standing(
                member,
                day.Day != date ? default : own.ProviderObliged > 0 ? new(own.ProviderQuoted, own.ProviderObliged) : new(own.Quoted, obliged),
                new Attendance(standing.Month.Quoted + own.ProviderQuoted, standing.Month.Obliged + own.ProviderObliged),
                day.RequiredTime,
                standing.TwoWayDays + (day.IsOver && obliged > 0 && 2 * own.TwoWay >= obliged ? 1 : 0),
                day.TradingDays);
        }
        return standing;
    }
}
