using Exchange.Actors.Time;
using static System.FormattableString;

namespace Exchange.Actors.Supervisors;

/// <summary>The notices about securities and the Liquidity Provider Scheme.</summary>
internal static class NoticeWording
{
    private const int SecuritiesPerNotice = 50;

    /// <summary>R 6.4. An import of thousands is told in a few notices, which name every one.</summary>
    public static IEnumerable<PublicNotice> OfList(Dictionary<InstrumentId, Instrument> before, Dictionary<InstrumentId, Instrument> after) =>
    [
        .. Grouped("Removal", "Removed from trading", before.Values.Where(old => !after.ContainsKey(old.Id)), Name),
        .. Grouped("Admission", "Admitted to trading", after.Values.Where(now => !before.ContainsKey(now.Id)), Name),
        .. Grouped(
            "Change", "Changed in the security list", after.Values.Where(now => before.TryGetValue(now.Id, out var old) && Name(old) != Name(now)),
            now => $"{Name(before[now.Id])} is now {Name(now)}"),
    ];

    /// <summary>R 6.4 and R 7.19.</summary>
    /// <param name="instrument">The one that is named, if one is.</param>
    public static PublicNotice OfStop(SetStatus set, Instrument? instrument)
    {
        var (subject, scope) = Names(set, instrument);
        string state = set.Status == TradingStatus.Removed ? "has ended" : set.Status == TradingStatus.Halted ? "is halted" : "is suspended";
        string broken = set.Since is { } since ? $" Trades made since {When(since)} are cancelled." : "";
        return new PublicNotice(NoticeType.Trading, $"{Noun(set.Status)} of {subject}", $"Trading in {scope} {state}, and open orders are cancelled.{broken}");
    }

    /// <param name="stillStopped">What keeps some of it from trading all the same.</param>
    public static PublicNotice OfResumption(SetStatus set, Instrument? instrument, TradingStatus ended, string? stillStopped)
    {
        var ((subject, scope), noun) = (Names(set, instrument), Noun(ended).ToLowerInvariant());
        return new PublicNotice(
            NoticeType.Trading, $"End of the {noun} of {subject}", $"The {noun} of {scope} has ended. {stillStopped ?? "Trading resumes, within the usual hours."}");
    }

    /// <summary>§3.2. One firm's troubles are its own, so it is not named.</summary>
    public static PublicNotice OfExemption(Exemption exemption)
    {
        string whom = exemption.Member is null ? "the whole venue" : "one liquidity provider";
        return exemption.Until == Timestamp.Never
            ? new(NoticeType.Member, "Exceptional circumstances", $"Exceptional circumstances apply to {whom}. Quoting obligations are lifted until further notice.")
            : new(NoticeType.Member, "End of exceptional circumstances",
                $"Exceptional circumstances have ended for {whom}. Quoting obligations resume at {When(exemption.Until)}.");
    }

    /// <summary>R 10.3.</summary>
    public static PublicNotice OfScheme(Scheme scheme) => new(
        NoticeType.Member, "Amendment of the Liquidity Provider Scheme",
        Invariant($"From now on, liquidity providers have to quote EUR {scheme.Size.ToDecimal():0.##} on each side, within {scheme.Spread.ToDecimal():0.####}% ")
            + Invariant($"of the reference quote, for {scheme.Time.ToDecimal():0.####}% of the time."));

    private static IEnumerable<PublicNotice> Grouped(string noun, string lead, IEnumerable<Instrument> instruments, Func<Instrument, string> describe) =>
        instruments.OrderBy(instrument => instrument.Id.Value).Chunk(SecuritiesPerNotice).Select(group => new PublicNotice(
            NoticeType.Trading, $"{noun} of {(group is [var only] ? only.Umtf : $"{group.Length} securities")}", $"{lead}: {string.Join(", ", group.Select(describe))}."));

    private static (string Subject, string Scope) Names(SetStatus set, Instrument? instrument) =>
        instrument is not null ? (instrument.Umtf, Name(instrument))
        : set.Scope == Scope.Market ? ($"the market {set.Name}", $"all securities listed on {set.Name}")
        : ("the venue", "all securities");

    private static string Name(Instrument instrument) => $"{instrument.Umtf} ({instrument.Isin} {instrument.Currency} {instrument.Mic})";

    private static string Noun(TradingStatus status) => status == TradingStatus.Halted ? "Halt" : status == TradingStatus.Suspended ? "Suspension" : "Removal";

    private static string When(Timestamp time) => Invariant($"{VenueTime.WithOffset(time):yyyy-MM-dd HH:mm:ss zzz}");
}
