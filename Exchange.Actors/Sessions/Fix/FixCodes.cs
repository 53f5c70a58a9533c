namespace Exchange.Actors.Sessions.Fix;

/// <summary>Our values as the dialect writes them.</summary>
internal static class FixCodes
{
    /// <summary>The instrument as the member named it, and always by its uniform symbol too.</summary>
    public static FixWriter Add(this FixWriter writer, Naming naming) => writer
        .Add(Tag.Symbol, naming.Symbol).Add(Tag.IdSource, naming.IdSource).Add(Tag.SecurityId, naming.SecurityId)
        .Add(Tag.SecurityExchange, naming.Exchange).Add(Tag.Currency, naming.Currency);

    /// <summary>With the instrument's present symbol and RIC, since the order's may now be another's.</summary>
    public static Naming Following(this Naming naming, Listing listing)
    {
        if (naming.Symbol != listing.Umtf)
            naming = naming with { Symbol = listing.Umtf };
        if (naming.IdSource != "5" || naming.SecurityId == listing.Ric || naming.SecurityId == listing.VenueRic)
            return naming;
        string? ric = listing.Ric ?? listing.VenueRic;
        return naming with { IdSource = ric is null ? null : "5", SecurityId = ric };
    }

    public static char Of(Side side) => side == Side.Buy ? '1' : '2';

    public static char Of(TimeInForce duration) => duration switch
    {
        TimeInForce.Ioc => '3',
        TimeInForce.Fok => '4',
        TimeInForce.Gtd => '6',
        TimeInForce.Gfa => '8',
        _ => '0',
    };

    public static char Of(Capacity capacity) => capacity switch
    {
        Capacity.Agency => 'A',
        Capacity.MatchedPrincipal => 'R',
        _ => 'P',
    };
}
