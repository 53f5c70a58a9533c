using Exchange.Actors.Durability;
using Exchange.Actors.Intake;
using Exchange.Actors.Time;

namespace Exchange.Actors.Supervisors;

/// <summary>Admits and changes instruments, by the venue files or by an operator. Neither undoes what the other has changed.</summary>
internal sealed class InstrumentAdmission(Batch batch, InstrumentRegister register, InstrumentEditor editor)
{
    public void TakeIn(FileInstruments files)
    {
        var merged = new InstrumentFileReview(register, files).Merged;
        editor.ChangeList(() =>
        {
            editor.RecordRates(files.Rates.Except(register.Rates.Filed), files.Rates);
            foreach (var entry in merged)
                editor.Record(entry);
        });
        batch.CatchUp();
        editor.WarnOfCalendar();
    }

    // The id is picked here, so that two admissions at once get different ones. A repeat gets the id of the first.
    public string? AdmitWithNewId(Instrument instrument)
    {
        var first = register.Find(instrument.Umtf)?.Filed;
        if ((first is not null && first == instrument with { Id = first.Id } ? first.Id : register.FreeId()) is not { } id)
            return "Every id has been given.";
        string? refusal = Put(new PutInstrument(null, instrument with { Id = id }));
        if (refusal is null)
            batch.Note($"{instrument.Umtf} has the id {id}.");
        return refusal;
    }

    public string? Put(PutInstrument put)
    {
        var (before, after) = put;
        var entry = register.Find(after.Id);
        if (before is null && entry is not null)
            return entry is { IsRetired: false } && entry.Filed == after ? null : $"Id {after.Id} has been given to {entry.Current.Umtf} already.";
        if (before is not null && entry is not { IsRetired: false })
            return $"There is no instrument with id {after.Id}.";
        if (CurrencyRate.Find(register.Rates.Current, after.Currency) is null)
            return $"There is no rate for {after.Currency}; set one first.";

        var changed = entry is null ? new InstrumentRecorded(after, after, IsUnfiled: true) : entry.Merge(before!, after, TradingDay.TickChange(batch.Now));
        var others = register.Admitted.Select(other => other.Current).Where(other => other.Id != after.Id);
        if ((entry?.OtherCurrency(after) ?? register.Misfit(changed.Current) ?? InstrumentRegister.Clash(others.Append(changed.Current))) is { } fault)
            return fault;
        editor.ChangeList(() => editor.Record(changed));
        if (changed.NextTicks is { } ticks && changed.NextTicksFrom > batch.Now && ticks != changed.Current.Ticks)
            batch.Note($"{after.Umtf} moves to the tick table {ticks.Name} when the next day begins.");
        batch.CatchUp();
        return null;
    }
}
