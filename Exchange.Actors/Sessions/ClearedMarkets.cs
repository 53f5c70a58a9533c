using Exchange.Actors.Journal;

namespace Exchange.Actors.Sessions;

/// <summary>§4: a member trades only in the markets for which it has clearing. The directory knows each book's market.</summary>
/// <param name="markets">As <see cref="Member.Markets"/>.</param>
internal sealed class ClearedMarkets(string? markets, VenueDirectory directory)
{
    private readonly string[]? _markets = markets?.Split(' ', StringSplitOptions.RemoveEmptyEntries);
    private long _checkedVersion = VenueDirectory.NotLoaded;

    /// <summary>Whether the book is known to be in one of the markets.</summary>
    public bool Include(ActorId book) => _markets is null || (MarketOf(book) is { } mic && _markets.Contains(mic));

    /// <summary>Whether the book is known to be in another market.</summary>
    public bool Exclude(ActorId book) => MarketOf(book) is { } mic && _markets?.Contains(mic) == false;

    /// <summary>True once for each version of the directory, in which an instrument may have moved to another market.</summary>
    public bool TakeDueCheck()
    {
        if (_markets is null || _checkedVersion == directory.ListingsVersion)
            return false;
        _checkedVersion = directory.ListingsVersion;
        return true;
    }

    private string? MarketOf(ActorId book) => directory.Find(new InstrumentId(book.Number))?.Mic;
}
