using Exchange.Actors.Journal;
using Exchange.Actors.Time;

namespace Exchange.Actors.Supervisors;

// How instruments and rates are admitted and changed, by the venue files or by an operator. Neither undoes what the other has changed.
internal sealed partial class InstrumentSupervisor
{
    private object TakeIn(FileInstruments files)
    {
        var filedIds = files.Instruments.Select(instrument => instrument.Id).ToHashSet();
        var merged = files.Instruments
            .Select(filed => _register.Find(filed.Id) is { } entry
                ? Merge(entry, entry.Filed, filed, files.TicksFrom) with { Filed = filed, IsRetired = false, IsUnfiled = false }
                : new InstrumentRecorded(filed, filed))
            .Concat(_register.All.Where(entry => !filedIds.Contains(entry.Current.Id)).Select(entry => entry with { IsRetired = !entry.IsUnfiled }))
            .ToArray();
        var listed = merged.Where(entry => !entry.IsRetired).Select(entry => entry.Current).ToArray();
        string? fault = files.Instruments.Select(Mismatch).Concat(listed.Select(_register.Misfit)).FirstOrDefault(cause => cause is not null)
            ?? InstrumentRegister.Clash(listed);
        if (fault is not null)
            return new Declined($"instruments.csv: {fault}");

        ChangeList(() =>
        {
            RecordRates(files.Rates.Except(_register.Rates.Filed), files.Rates);
            foreach (var entry in merged)
                Record(entry);
        });
        CatchUp();
        WarnOfCalendar();
        return new Done();
    }

    // Orders and trades in the journal know their instrument by its id, and their prices only make sense in its currency.
    private string? Mismatch(Instrument given) => _register.Find(given.Id) is not { Current: var known } entry ? null
        : known.Currency != given.Currency ? $"id {given.Id} has traded as {known.Umtf} in {known.Currency}; a line in {given.Currency} needs a new id."
        : entry.IsUnfiled && known.Isin != given.Isin && known.Umtf != given.Umtf ? $"id {given.Id} was given to {known.Umtf} by an operator; {given.Umtf} needs another."
        : null;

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

        var changed = entry is null ? new InstrumentRecorded(after, after, IsUnfiled: true) : Merge(entry, before!, after, TradingDay.TickChange(Now));
        var others = _register.Admitted.Select(other => other.Current).Where(other => other.Id != after.Id);
        if ((Mismatch(after) ?? _register.Misfit(changed.Current) ?? InstrumentRegister.Clash(others.Append(changed.Current))) is { } fault)
            return fault;
        ChangeList(() => Record(changed));
        if (changed.NextTicks is { } ticks && changed.NextTicksFrom > Now && ticks != changed.Current.Ticks)
            Batch.Note($"{after.Umtf} moves to the tick table {ticks.Name} when the next day begins.");
        CatchUp();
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
            Commit(new RatesRecorded(current, filed));
    }

    private static InstrumentRecorded Merge(InstrumentRecorded entry, Instrument before, Instrument after, Timestamp ticksFrom)
    {
        var merged = entry with { Current = ThreeWay.Merge(entry.Current, before, after) with { Ticks = entry.Current.Ticks } };
        return after.Ticks == before.Ticks ? merged : merged with { NextTicks = after.Ticks, NextTicksFrom = ticksFrom };
    }
}
