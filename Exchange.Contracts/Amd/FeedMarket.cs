namespace Exchange.Contracts.Amd;

/// <summary>Builds the books from feed messages, for the venue and for members alike. It is for one thread at a time.</summary>
public sealed class FeedMarket
{
    private readonly Dictionary<InstrumentId, FeedBook> _books = [];

    public IReadOnlyCollection<FeedBook> Books => _books.Values;

    /// <summary>Null if no message has named the instrument.</summary>
    public FeedBook? Find(InstrumentId instrument) => _books.GetValueOrDefault(instrument);

    /// <summary>Applies one message of any feed. The caller sees to it that each comes once and in order.</summary>
    public void Apply(ReadOnlySpan<byte> message)
    {
        if (AmdCodec.TypeOf(message) is not ((>= AmdType.OrderAdd and <= AmdType.Trade) or AmdType.SecurityDefinition or AmdType.SecurityStatus
            or AmdType.BookStatus or AmdType.BookEntry or (>= AmdType.MacUpdate and <= AmdType.MacBookEntry)))
            return;
        var instrument = AmdCodec.InstrumentOf(message);
        if (!_books.TryGetValue(instrument, out var book))
            _books.Add(instrument, book = new FeedBook(instrument));
        book.Apply(message);
    }

    /// <summary>Forgets everything, as a new day requires.</summary>
    public void Clear() => _books.Clear();
}
