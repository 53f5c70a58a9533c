using Exchange.Actors.Books;
using Exchange.Actors.Durability;
using Exchange.Actors.Journal;
using Exchange.Actors.Time;

namespace Exchange.Actors.Supervisors;

// Operators' actions on instruments. Each gives the cause if it refuses, and has then changed nothing.
internal sealed partial class InstrumentsMachine
{
    private void Act(object action)
    {
        string? refusal = action switch
        {
            SetStatus status => Set(status),
            ResetReference reset => Set(reset),
            SetGroupCollars collars => Set(collars),
            SetRate rate => Set(rate),
            SetScheme scheme => Set(scheme),
            SetExemption exemption => Set(exemption),
            ProviderListed listed => Set(listed),
            PutInstrument { Before: null, After: { Id.Value: 0 } unnumbered } => AdmitWithNewId(unnumbered),
            PutInstrument put => Put(put),
            ConfirmFiles confirm => Files.Confirm(confirm, files => files with { TicksFrom = TradingDay.TickChange(Now) }),
            ReviewForBook review => Route(review),
            WithdrawOrders all => PassToEveryBook(all),
            _ => throw Unexpected(action),
        };
        if (refusal is not null)
            Batch.Refuse(refusal);
    }

    private string? Set(SetStatus set)
    {
        InstrumentRecorded[] affected = set.Scope switch
        {
            Scope.Instrument => _register.Find(set.Name) is { } named ? [named] : [],
            Scope.Market => [.. _register.Admitted.Where(entry => entry.Current.Mic == set.Name)],
            _ => [.. _register.Admitted],
        };
        if (affected.Length == 0 && set.Scope != Scope.Venue)
            return set.Scope == Scope.Market ? $"No instrument is listed on {set.Name}." : NoSuchSymbol(set.Name);

        var own = set.Scope == Scope.Instrument ? affected[0].Status : _register.StatusOf(set.Scope, set.Name);
        if (set.Status != TradingStatus.Active && set.Status < own)
            return $"It is {Word(own)}, which is graver; resume it first.";
        if (set.Status == TradingStatus.Active && own == TradingStatus.Active && WiderHalt(set, affected) is { } wider)
            return $"It is not stopped by itself: {wider}, so resume that.";

        ChangeAll(() =>
        {
            if (set.Scope == Scope.Instrument)
                Record(affected[0] with { Status = set.Status });
            else
                Emit(set);
        });
        if (set.Status == TradingStatus.Active)
            ConfirmResumption(set, affected, own);
        else
            ConfirmStop(set, affected, own);
        return null;
    }

    // A book that was stopped already is asked too, so that a repeated halt does not finish before the first.
    private void ConfirmStop(SetStatus set, InstrumentRecorded[] affected, TradingStatus before)
    {
        Batch.Announce(NoticeWording.OfStop(set, NamedBy(set)), isOptional: set.Status == before);
        foreach (var book in affected.SelectMany(entry => BooksOf(entry.Current.Id)))
            Batch.Pass(book, new BreakTradesSince(set.Since ?? Timestamp.Never));
    }

    private void ConfirmResumption(SetStatus set, InstrumentRecorded[] affected, TradingStatus before)
    {
        int stopped = affected.Count(entry => _register.StatusOf(_register.Find(entry.Current.Id)!) != TradingStatus.Active);
        string? stillStopped = WiderHalt(set, affected) is { } wider ? $"It does not trade yet, because {wider}."
            : stopped > 0 ? $"{stopped} of its instruments are still stopped, by themselves or with their market."
            : null;
        if (stillStopped is not null)
            Batch.Note(stillStopped);
        if (before != TradingStatus.Active)
            Batch.Announce(NoticeWording.OfResumption(set, NamedBy(set), before, stillStopped));
    }

    private Instrument? NamedBy(SetStatus set) => set.Scope == Scope.Instrument ? _register.Find(set.Name)?.Current : null;

    private string? WiderHalt(SetStatus set, InstrumentRecorded[] affected) =>
        set.Scope != Scope.Venue && _register.StatusOf(Scope.Venue, "") is not TradingStatus.Active and var venue ? $"the venue is {Word(venue)}"
        : set.Scope == Scope.Instrument && affected[0].Current.Mic is var mic && _register.StatusOf(Scope.Market, mic) is not TradingStatus.Active and var market
            ? $"the market {mic} is {Word(market)}"
        : null;

    private string? Set(ResetReference reset)
    {
        if (_register.Find(reset.Symbol) is not { } entry)
            return NoSuchSymbol(reset.Symbol);
        Change(entry with { Current = entry.Current with { ReferencePrice = reset.Price } });
        return null;
    }

    private string? Set(SetGroupCollars set)
    {
        Instrument[] group = [.. _register.Admitted.Select(entry => entry.Current).Where(instrument => InstrumentRegister.GroupOf(instrument) == set.Group)];
        if (group.Length == 0)
            return $"No instrument is in the group {set.Group}. One without a group is in that of its market's MIC.";
        var old = _register.CollarsOf(set.Group);
        var collars = new SetGroupCollars(set.Group, set.Collar ?? old?.Collar, set.PassiveCollar ?? old?.PassiveCollar);
        if (group.Select(instrument => InstrumentRegister.Misfit(instrument, collars)).FirstOrDefault(cause => cause is not null) is { } misfit)
            return misfit;
        ChangeAll(() => Emit(collars));
        return null;
    }

    private string? Set(SetRate set)
    {
        if (set.Rate.Currency is "EUR" or "GBX")
            return "EUR needs no rate, and GBX takes its rate from GBP.";
        ChangeAll(() => RecordRates([set.Rate], _register.Rates.Filed));
        return null;
    }

    private string? Route(ReviewForBook review)
    {
        var (id, today) = (review.Review.Trade, TradingDay.Of(Now));
        if (_leases.Find(lease => lease.Day == today && unchecked(id.Value - lease.Block.First) < lease.Block.Count) is not { } holder)
            return $"There is no trade {id} today.";
        Batch.Pass(holder.Book, review);
        return null;
    }

    // Only a session knows in which books it has orders, and this one cannot recover.
    private string? PassToEveryBook(WithdrawOrders all)
    {
        foreach (var book in AllBooks)
            Batch.Pass(book, all);
        return null;
    }

    private static string NoSuchSymbol(string symbol) => $"There is no instrument {symbol}. Case matters in a symbol.";

    private static string Word(TradingStatus status) => status.ToString().ToLowerInvariant();
}
