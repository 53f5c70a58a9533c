namespace Exchange.Actors.Time;

internal static class ClockDifference
{
    /// <summary>Of two clocks that differ by more, one has stepped or is wrong.</summary>
    public static readonly TimeSpan Tolerance = TimeSpan.FromSeconds(1);

    /// <summary>Such as "10 h 0 min ahead of" or "2.5 s behind".</summary>
    public static string InWords(TimeSpan ahead)
    {
        var size = ahead.Duration();
        long minutes = (long)Math.Round(size.TotalMinutes);
        string amount = minutes < 2 ? FormattableString.Invariant($"{size.TotalSeconds:0.0} s") : $"{minutes / 60} h {minutes % 60} min";
        return $"{amount} {(ahead < TimeSpan.Zero ? "behind" : "ahead of")}";
    }
}
