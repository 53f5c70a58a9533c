namespace Exchange.Actors.Sessions.Fix;

/// <summary>Our values as the dialect writes them.</summary>
internal static class FixCodes
{
    /// <summary>The instrument as the member named it, and always by its uniform symbol too.</summary>
    public static FixWriter Add(this FixWriter writer, Naming naming) => writer
        .Add(Tag.Symbol, naming.Symbol).Add(Tag.IdSource, naming.IdSource).Add(Tag.SecurityId, naming.SecurityId)
        .Add(Tag.SecurityExchange, naming.Exchange).Add(Tag.Currency, naming.Currency);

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
