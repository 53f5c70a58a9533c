namespace Exchange.Actors.Supervisors;

/// <summary>How a new description of an instrument, from the files or an operator, relates to what is on record.</summary>
internal static class InstrumentChanges
{
    extension(Instrument instrument)
    {
        /// <summary>What makes it one line of one security, whatever its symbol.</summary>
        public (string Isin, string Currency, string Mic) ListingKey => (instrument.Isin, instrument.Currency, instrument.Mic);
    }

    extension(InstrumentRecorded entry)
    {
        /// <summary>Takes the fields that differ between two descriptions. A new tick table waits for its time.</summary>
        public InstrumentRecorded Merge(Instrument before, Instrument after, Timestamp ticksFrom)
        {
            var current = ThreeWay.Merge(entry.Current, before, after) with { Ticks = entry.Current.Ticks };
            return after.Ticks == before.Ticks
                ? entry with { Current = current }
                : entry with { Current = current, NextTicks = after.Ticks, NextTicksFrom = ticksFrom };
        }

        public bool HasListing(Instrument row) =>
            entry.Current.ListingKey == row.ListingKey || entry.Filed.ListingKey == row.ListingKey;

        /// <summary>Whether a row can be this instrument: it keeps the currency, and the symbol or the ISIN.</summary>
        public bool MayBe(Instrument row) => entry.Current.Currency == row.Currency
            && (row.Isin == entry.Current.Isin || row.Isin == entry.Filed.Isin
                || row.Umtf == entry.Current.Umtf || row.Umtf == entry.Filed.Umtf);

        /// <summary>The prices in the journal only make sense in the currency in which they were made.</summary>
        public string? OtherCurrency(Instrument row) => entry.Current is var known && known.Currency != row.Currency
            ? $"id {row.Id} has traded as {known.Umtf} in {known.Currency}; a line in {row.Currency} needs a new id."
            : null;
    }
}
