namespace Exchange.Actors.Matching;

/// <summary>The checks that need only the instrument's state and the order itself. Each gives the first reason to refuse, or none.</summary>
internal sealed class EntryChecks
{
    /// <summary>§5.2: the least that an iceberg order may be worth.</summary>
    private static readonly Euros SmallestIceberg = Euros.Whole(10_000);

    private readonly PriceRange _passiveCollar;

    // Nearly every order falls in the same tick band as the one before it.
    private PriceRange _lastBand = new(new Price(1), default);
    private long _lastTick = 1;

    public EntryChecks(BookRules rules, Price? reference)
    {
        Rules = rules;
        Reference = reference;
        if (reference is { } price)
        {
            Collar = PriceRange.Around(price, rules.Collar);
            _passiveCollar = PriceRange.Around(price, rules.PassiveCollar);
        }
    }

    public BookRules Rules { get; }

    public Price? Reference { get; }

    /// <summary>The static collar, within which every trade lies.</summary>
    public PriceRange Collar { get; }

    public TradingHours Hours { get; init; }

    public bool Halted { get; init; }

    /// <summary>The halt is a suspension (R 7.16).</summary>
    public bool Suspended { get; init; }

    /// <summary>Whether the order names an ISIN or market that changed while it was on its way, and so would not clear.</summary>
    public bool IsMisnamed(in NewOrder order) => order.NamedAs is { } named && named != (Rules.Listing ?? named);

    /// <summary>May this member trade this instrument now?</summary>
    public RejectReason Admission(in MemberStamp stamp, Timestamp now) =>
        Admission(stamp, Hours.Contains(now) ? RejectReason.None : RejectReason.Closed, needsReference: true);

    /// <summary>Admission to a book with its own hours. <paramref name="timing"/> is that book's verdict on the time.</summary>
    public RejectReason Admission(in MemberStamp stamp, RejectReason timing, bool needsReference) =>
        stamp.Has(MemberRules.Blocked) ? RejectReason.Member
        : timing != RejectReason.None ? timing
        : Halted ? (Suspended ? RejectReason.Suspended : RejectReason.Halted)
        : needsReference && Reference is null ? RejectReason.NoReferencePrice
        : RejectReason.None;

    /// <summary>Allows only a day limit order with no peak, minimum or expiry.</summary>
    public static RejectReason PlainDayOrder(in OrderTerms terms) =>
        terms.Type != OrderType.Limit ? RejectReason.InvalidType
        : terms.TimeInForce != TimeInForce.Day ? RejectReason.InvalidDuration
        : terms.Display is not null ? RejectReason.InvalidDisplay
        : terms.MinQuantity is not null ? RejectReason.InvalidMinQuantity
        : terms.ExpireAt is not null || terms.ExpireOn is not null ? RejectReason.InvalidExpiry
        : RejectReason.None;

    /// <summary>Tick, passive collar (§2.2), then size.</summary>
    public RejectReason Limits(Price price, Quantity quantity, in MemberStamp stamp) =>
        !OnTick(price) ? RejectReason.Tick
        : !_passiveCollar.Contains(price) ? RejectReason.Collar
        : Size(price, quantity, stamp);

    /// <summary>Consideration (§2.3), then the maximum quantity.</summary>
    public RejectReason Size(Price price, Quantity quantity, in MemberStamp stamp) =>
        Rules.PerEuro.Compare(price, quantity, stamp.ConsiderationLimit) > 0 ? RejectReason.Consideration
        : quantity > Rules.MaxQuantity ? RejectReason.MaxQuantity
        : RejectReason.None;

    public RejectReason IcebergSize(Price price, Quantity quantity) =>
        Rules.PerEuro.Compare(price, quantity, SmallestIceberg) < 0 ? RejectReason.IcebergSize : RejectReason.None;

    private bool OnTick(Price price) => (_lastBand.Contains(price) || FindBand(price)) && price.Raw % _lastTick == 0;

    private bool FindBand(Price price)
    {
        var table = Rules.Ticks;
        int band = table.BandOf(price);
        if (band < 0 || price > table.Highest)
            return false;
        var high = band + 1 < table.Bands.Length ? new Price(table.Bands[band + 1].From.Raw - 1) : table.Highest;
        (_lastBand, _lastTick) = (new PriceRange(table.Bands[band].From, high), table.Bands[band].Tick.Raw);
        return true;
    }
}
