using Exchange.Actors.Durability;
using Exchange.Actors.Intake;
using Exchange.Actors.Journal;
using Exchange.Actors.Time;

namespace Exchange.Actors.Supervisors;

// How instruments and rates are admitted and changed, by the venue files or by an operator. Neither undoes what the other has changed.
internal sealed partial class InstrumentsMachine
{
    private FileGate<FileInstruments> Files =>
        field ??= new(files => new InstrumentFileReview(_register, files).Findings(), TakeIn, taken => Emit(taken));

    private void TakeIn(FileInstruments files)
    {
        var merged = new InstrumentFileReview(_register, files).Merged;
        ChangeList(() =>
        {
            RecordRates(files.Rates.Except(_register.Rates.Filed), files.Rates);
            foreach (var entry in merged)
                Record(entry);
        });
        Batch.CatchUp();
        WarnOfCalendar();
    }

    // The id is picked here, so that two admissions at once get different ones. A repeat gets the id of the first.
    private string? AdmitWithNewId(Instrument instrument)
    {
        var first = _register.Find(instrument.Umtf)?.Filed;
        if ((first is not null && first == instrument with { Id = first.Id } ? first.Id : _register.FreeId()) is not { } id)
            return "Every id has been given.";
        string? refusal = Put(new PutInstrument(null, instrument with { Id = id }));
        if (refusal is null)
            Batch.Note($"{instrument.Umtf} has the id {id}.");
        return refusal;
    }

    private string? Put(PutInstrument put)
    {
        var (before, after) = put;
        var entry = _register.Find(after.Id);
        if (before is null && entry is not null)
            return entry is { IsRetired: false } && entry.Filed == after ? null : $"Id {after.Id} has been given to {entry.Current.Umtf} already.";
        if (before is not null && entry is not { IsRetired: false })
            return $"There is no instrument with id {after.Id}.";
        if (CurrencyRate.Find(_register.Rates.Current, after.Currency) is null)
            return $"There is no rate for {after.Currency}; set one first.";

        var changed = entry is null ? new InstrumentRecorded(after, after, IsUnfiled: true) : entry.Merge(before!, after, TradingDay.TickChange(Now));
        var others = _register.Admitted.Select(other => other.Current).Where(other => other.Id != after.Id);
        if ((entry?.OtherCurrency(after) ?? _register.Misfit(changed.Current) ?? InstrumentRegister.Clash(others.Append(changed.Current))) is { } fault)
            return fault;
        ChangeList(() => Record(changed));
        if (changed.NextTicks is { } ticks && changed.NextTicksFrom > Now && ticks != changed.Current.Ticks)
            Batch.Note($"{after.Umtf} moves to the tick table {ticks.Name} when the next day begins.");
        Batch.CatchUp();
        return null;
    }

    private void ChangeList(Action change)
    {
        Dictionary<InstrumentId, Instrument> Admitted() => _register.Admitted.ToDictionary(entry => entry.Current.Id, entry => entry.Current);
        var before = Admitted();
        ChangeAll(() =>
        {
            change();
            FollowRenames(before);
        });
        foreach (var notice in NoticeWording.OfList(before, Admitted()))
            Batch.Announce(notice);
    }

    // A rate that has left the file is kept for the retired instruments that were quoted in it.
    private void RecordRates(IEnumerable<CurrencyRate> changed, CurrencyRate[] filed)
    {
        CurrencyRate[] current = [.. changed.UnionBy(_register.Rates.Current, rate => rate.Currency).OrderBy(rate => rate.Currency, StringComparer.Ordinal)];
        if (!current.SequenceEqual(_register.Rates.Current) || !filed.SequenceEqual(_register.Rates.Filed))
            Emit(new RatesRecorded(current, filed));
    }
}
