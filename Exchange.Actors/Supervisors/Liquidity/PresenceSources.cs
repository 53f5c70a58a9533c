using System.Threading.Channels;
using Exchange.Actors.Durability;
using Exchange.Actors.Journal;
using Exchange.Actors.Time;

namespace Exchange.Actors.Supervisors;

/// <summary>
/// Asks other actors how far they have got, and feeds their rows to <see cref="PresenceReader"/>s. A node's readers take turns,
/// so together they use at most one thread and one connection.
/// </summary>
/// <param name="runRead">Runs a read of the journal where it holds no order up.</param>
internal sealed class PresenceSources(
    JournalReader journal, Func<ActorId, object, CancellationToken, Task<object>> ask, Func<Func<bool>, CancellationToken, Task<bool>> runRead)
{
    private readonly Channel<bool> _turn = Channel.CreateBounded<bool>(1);
    private readonly PresenceRows _rows = new(journal);

    /// <summary>Goes only as far as the book and both supervisors have confirmed.</summary>
    public async Task CatchUpAsync(PresenceReader reader, Timestamp until, CancellationToken stop)
    {
        async Task<T> AskAsync<T>(ActorId actor, object request) => (T)await ask(actor, request, stop);

        var meter = reader.Meter;
        if (reader.HasSkipped)
            reader.SkipTo(await AskAsync<QuotesCarried>(ActorId.PrimarySupervisor, new GetQuotesCarried(TradingDay.Of(meter.At))));
        var conditions = await AskAsync<ConditionsSince>(ActorId.InstrumentSupervisor, new GetConditions(reader.Instrument, meter.At));
        var primary = await AskAsync<Mark>(ActorId.PrimarySupervisor, new GetMark());
        var book = conditions.HasBook ? await AskAsync<Mark>(ActorId.Continuous(reader.Instrument), new GetMark()) : new Mark(conditions.Until, 0);
        var confirmed = Timestamp.Max(meter.At, Timestamp.Min(conditions.Until, Timestamp.Min(primary.Time, book.Time)));
        var changes = new Queue<ConditionsChanged>(conditions.Changes);
        do
        {
            var target = Timestamp.Min(confirmed, TradingDay.End(TradingDay.Of(meter.At)));
            for (bool isThere = false; !isThere;)
                isThere = await InTurnAsync(() => reader.Merge(_rows, target, changes, book.Rows, primary.Rows), stop);
        }
        while (meter.At < confirmed && (meter.At < until || meter.Conditions.Providers.Length > 0));
    }

    private async Task<bool> InTurnAsync(Func<bool> read, CancellationToken stop)
    {
        await _turn.Writer.WriteAsync(true, stop);
        try
        {
            return await runRead(read, stop);
        }
        finally
        {
            _turn.Reader.TryRead(out _);
        }
    }
}
