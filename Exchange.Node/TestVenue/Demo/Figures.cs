using System.Globalization;
using Exchange.Actors.Time;
using static System.FormattableString;

namespace Exchange.Node.TestVenue.Demo;

/// <summary>How the demo writes numbers, times and trades. What is missing is written as nothing.</summary>
internal static class Figures
{
    private static readonly (TradeFlag Flag, string Code)[] FlagCodes =
        [(TradeFlag.Benchmark, "BENC"), (TradeFlag.NegotiatedOffMarket, "PRIC"), (TradeFlag.Algorithmic, "ALGO"), (TradeFlag.Late, "late")];

    /// <summary>With at least as many decimals as the tick has, so that a column lines up.</summary>
    public static string Price(Instrument instrument, Price? price) => price is not { } known
        ? ""
        : (known.ToDecimal() + 0 * instrument.Ticks.Bands[Math.Max(0, instrument.Ticks.BandOf(known))].Tick.ToDecimal()).ToString(CultureInfo.InvariantCulture);

    public static string Count(long? count) => Invariant($"{count:N0}");

    /// <summary>In at most six characters.</summary>
    public static string Short(long count) => count switch
    {
        0 => "-",
        < 100_000 => Count(count),
        < 10_000_000 => Invariant($"{count / 1_000}k"),
        _ => Invariant($"{count / 1_000_000}M"),
    };

    public static string Second(Timestamp time) => Invariant($"{VenueTime.Local(time):HH:mm:ss}");

    public static string Millisecond(Timestamp time) => Invariant($"{VenueTime.Local(time):HH:mm:ss.fff}");

    public static string Date(DateOnly date) => Invariant($"{date:ddd d MMM yyyy}");

    public static string Kind(TradeKind kind) => kind switch
    {
        TradeKind.Lit => "lit",
        TradeKind.Hidden => "ice",
        TradeKind.Auction => "AoD",
        TradeKind.Closing => "MaC",
        TradeKind.LargeInScale => "LIS",
        TradeKind.Vwap => "VWAP",
        _ => "TWAP",
    };

    public static string Flags(TradeFlag flags) => string.Join(' ', FlagCodes.Where(each => flags.HasFlag(each.Flag)).Select(each => each.Code));
}
