namespace Exchange.Node.VenueFiles.Import;

/// <summary>One row of a publisher's list in our terms. Its text has not been checked yet.</summary>
/// <param name="Class">The publisher's word for the kind of security.</param>
/// <param name="TickName">The publisher's name for the tick table.</param>
internal sealed record Security(int Line, string Symbol, string Description, string Isin, string Currency, string Mic, string Class, string TickName)
{
    /// <summary>The tick table spelt out, where the publisher does so.</summary>
    public (decimal From, decimal Tick)[] Ladder { get; init; } = [];

    public decimal? ReferencePrice { get; init; }

    public decimal? Adt { get; init; }

    public string Ric { get; init; } = "";

    public string Lei { get; init; } = "";

    /// <summary>Why it is not for trading.</summary>
    public string? Excluded { get; init; }

    /// <summary>What was assumed in reading it.</summary>
    public List<string> Defaults { get; init; } = [];
}
