using Exchange.Actors.Books;
using Exchange.Actors.Durability;

namespace Exchange.Actors.Supervisors;

/// <summary>Operators' actions on instruments. Each returns the cause if it refuses, and has then changed nothing.</summary>
internal sealed class InstrumentControl(Batch batch, InstrumentRegister register, InstrumentEditor editor, BookLeases leases)
{
    public string? Set(SetStatus set)
    {
        InstrumentRecorded[] affected = set.Scope switch
        {
            Scope.Instrument => register.Find(set.Name) is { } named ? [named] : [],
            Scope.Market => [.. register.Admitted.Where(entry => entry.Current.Mic == set.Name)],
            _ => [.. register.Admitted],
        };
        if (affected.Length == 0 && set.Scope != Scope.Venue)
            return set.Scope == Scope.Market ? $"No instrument is listed on {set.Name}." : InstrumentRegister.NoSuchSymbol(set.Name);

        var own = set.Scope == Scope.Instrument ? affected[0].Status : register.StatusOf(set.Scope, set.Name);
        if (set.Status != TradingStatus.Active && set.Status < own)
            return $"It is {Word(own)}, which is graver; resume it first.";
        if (set.Status == TradingStatus.Active && own == TradingStatus.Active && WiderHalt(set, affected) is { } wider)
            return $"It is not stopped by itself: {wider}, so resume that.";

        if (set.Scope == Scope.Instrument)
            editor.ChangeAll(() => editor.Record(affected[0] with { Status = set.Status }));
        else
            editor.EmitForAll(set);
        if (set.Status == TradingStatus.Active)
            ConfirmResumption(set, affected, own);
        else
            ConfirmStop(set, affected, own);
        return null;
    }

    public string? Set(ResetReference reset)
    {
        if (register.Find(reset.Symbol) is not { } entry)
            return InstrumentRegister.NoSuchSymbol(reset.Symbol);
        editor.Change(entry with { Current = entry.Current with { ReferencePrice = reset.Price } });
        return null;
    }

    public string? Set(SetGroupCollars set)
    {
        Instrument[] group = [.. register.Admitted.Select(entry => entry.Current).Where(instrument => InstrumentRegister.GroupOf(instrument) == set.Group)];
        if (group.Length == 0)
            return $"No instrument is in the group {set.Group}. One without a group is in that of its market's MIC.";
        var old = register.CollarsOf(set.Group);
        var collars = new SetGroupCollars(set.Group, set.Collar ?? old?.Collar, set.PassiveCollar ?? old?.PassiveCollar);
        if (group.Select(instrument => InstrumentRegister.Misfit(instrument, collars)).FirstOrDefault(cause => cause is not null) is { } misfit)
            return misfit;
        editor.EmitForAll(collars);
        return null;
    }

    public string? Set(SetRate set)
    {
        if (set.Rate.Currency is "EUR" or "GBX")
            return "EUR needs no rate, and GBX takes its rate from GBP.";
        editor.ChangeAll(() => editor.RecordRates([set.Rate], register.Rates.Filed));
        return null;
    }

    // A damaged session cannot say in which books it has orders, so every book is asked to withdraw them.
    public string? PassToEveryBook(WithdrawOrders all)
    {
        foreach (var book in leases.AllBooks)
            batch.Pass(book, all);
        return null;
    }

    // A book that was stopped already is asked too, so that a repeated halt does not finish before the first.
    private void ConfirmStop(SetStatus set, InstrumentRecorded[] affected, TradingStatus before)
    {
        batch.Announce(NoticeWording.OfStop(set, NamedBy(set)), isOptional: set.Status == before);
        foreach (var book in affected.SelectMany(entry => leases.BooksOf(entry.Current.Id)))
        {
            var since = set.OnlyBookKind is { } kind && kind != (byte)book.Kind ? null : set.Since;
            batch.Pass(book, new BreakTradesSince(since ?? Timestamp.Never));
        }
    }

    private void ConfirmResumption(SetStatus set, InstrumentRecorded[] affected, TradingStatus before)
    {
        int stopped = affected.Count(entry => register.StatusOf(register.Find(entry.Current.Id)!) != TradingStatus.Active);
        string? stillStopped = WiderHalt(set, affected) is { } wider ? $"It does not trade yet, because {wider}."
            : stopped > 0 ? $"{stopped} of its instruments are still stopped, by themselves or with their market."
            : null;
        if (stillStopped is not null)
            batch.Note(stillStopped);
        if (before != TradingStatus.Active)
            batch.Announce(NoticeWording.OfResumption(set, NamedBy(set), before, stillStopped));
    }

    private Instrument? NamedBy(SetStatus set) => set.Scope == Scope.Instrument ? register.Find(set.Name)?.Current : null;

    private string? WiderHalt(SetStatus set, InstrumentRecorded[] affected) =>
        set.Scope != Scope.Venue && register.StatusOf(Scope.Venue, "") is not TradingStatus.Active and var venue ? $"the venue is {Word(venue)}"
        : set.Scope == Scope.Instrument && affected[0].Current.Mic is var mic && register.StatusOf(Scope.Market, mic) is not TradingStatus.Active and var market
            ? $"the market {mic} is {Word(market)}"
        : null;

    private static string Word(TradingStatus status) => status.ToString().ToLowerInvariant();
}
