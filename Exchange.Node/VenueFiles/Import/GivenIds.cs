using Exchange.Actors.Supervisors;

namespace Exchange.Node.VenueFiles.Import;

/// <summary>Chooses the ids of an import's rows, so that each id that the venue has given stays with its security.</summary>
internal sealed class GivenIds
{
    private readonly InstrumentRegister _venue;
    private readonly ILookup<(string, string, string), InstrumentRecorded> _byListing;
    private readonly ILookup<string, Instrument> _admittedBySymbol;
    private readonly HashSet<int> _inFile = [];
    private int _last;

    /// <param name="venue">Empty if the import was not told of a journal.</param>
    /// <param name="present">The file's rows.</param>
    public GivenIds(InstrumentRegister venue, Instrument[] present)
    {
        _venue = venue;
        _byListing = venue.All.OrderBy(entry => entry.IsRetired).ToLookup(entry => entry.Current.ListingKey);
        _admittedBySymbol = venue.Admitted.Where(entry => entry.IsUnfiled).ToLookup(entry => entry.Current.Umtf, entry => entry.Current);

        // An operator's ids are stepped over and not counted on from, since they may lie far above the file's.
        _last = present.Select(row => row.Id).Concat(venue.All.Select(entry => entry.Current.Id))
            .Where(id => venue.Find(id) is not { IsUnfiled: true }).Select(id => (int)id.Value).DefaultIfEmpty().Max();
        _inFile.UnionWith(present.Where(IsRight).Select(row => (int)row.Id.Value));
    }

    /// <summary>False if the venue knows the row's security by another id, or the row's id as another security's.</summary>
    public bool IsRight(Instrument row) => _venue.Find(row.Id) is var entry && (entry?.HasListing(row) == true
        || (!_byListing[row.ListingKey].Any(owner => !owner.IsRetired)
            && (entry is null or { IsRetired: false, IsUnfiled: false } || entry.MayBe(row))));

    /// <summary>The instrument that an operator admitted with this symbol, if it is another security and is not in the file.</summary>
    public Instrument? OtherHolderOf(string symbol, (string, string, string) listing) =>
        _admittedBySymbol[symbol].FirstOrDefault(other => other.ListingKey != listing && !_inFile.Contains(other.Id.Value));

    /// <summary>The id that the venue has for a security, or else a new one.</summary>
    public int Give(string symbol, (string, string, string) listing)
    {
        foreach (var known in _byListing[listing])
        {
            if (_inFile.Add(known.Current.Id.Value))
                return known.Current.Id.Value;
        }

        // A gap among the ids may be a retired instrument's, so none is filled.
        while (_last < ushort.MaxValue)
        {
            if (_venue.Find(new InstrumentId((ushort)++_last)) is null)
                return _last;
        }

        throw CommandException.BadInput($"{InstrumentRow.Layout.File}: there is no id above {_last} to give to {symbol}");
    }
}
