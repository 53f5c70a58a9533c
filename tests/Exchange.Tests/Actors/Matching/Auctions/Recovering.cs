using Exchange.Actors.Matching;

namespace Exchange.Tests.Actors.Matching.Auctions;

/// <summary>
/// Runs each step on a book, on one recovered from all its events, and on one recovered from a snapshot and the events since.
/// All three must be in the same state before it and tell the same.
/// </summary>
internal sealed class Recovering<T> where T : IBook
{
    private static readonly IdBlock[] Leased = [new(1, 3), new(10, 1_000_000)];

    private readonly Func<EntryChecks, IdLease, Action<object>, T> _create;
    private readonly List<object> _journal = [];
    private readonly IdLease _ids = Lease(Leased);
    private (IdBlock[] Ids, object[] Events, int At) _snapshot = (Leased, [], 0);
    private int _steps;

    public Recovering(Func<EntryChecks, IdLease, Action<object>, T> create)
    {
        _create = create;
        Book = create(Desk.Checks(), _ids, _journal.Add);
    }

    public T Book { get; }

    /// <summary>Gives a recovered book what its owner journals for it.</summary>
    public Action<T> Restore { get; set; } = _ => { };

    public object[] Do(Action<T> step)
    {
        if (++_steps % 7 == 0)
            _snapshot = ([.. _ids.Blocks], [.. Book.Snapshot()], _journal.Count);
        var fromEvents = Recover(Leased, _journal, step);
        var fromSnapshot = Recover(_snapshot.Ids, _snapshot.Events.Concat(_journal.Skip(_snapshot.At)), step);

        var (start, leastLeft) = (_journal.Count, _ids.Available - Book.IdsNeeded);
        step(Book);
        object[] told = [.. _journal.Skip(start)];
        Assert.Equal(told, fromEvents);
        Assert.Equal(told, fromSnapshot);
        Assert.True(_ids.Available >= leastLeft);
        return told;
    }

    private static IdLease Lease(IdBlock[] blocks)
    {
        var ids = new IdLease();
        Array.ForEach(blocks, ids.Add);
        return ids;
    }

    private List<object> Recover(IdBlock[] blocks, IEnumerable<object> events, Action<T> step)
    {
        var (ids, told) = (Lease(blocks), new List<object>());
        var book = _create(Book.Checks, ids, told.Add);
        foreach (object e in events)
            book.Apply(e);
        Restore(book);
        Assert.True(Book.Snapshot().SequenceEqual(book.Snapshot()));
        Assert.Equal((Book.NextDeadline, _ids.Available), (book.NextDeadline, ids.Available));
        step(book);
        return told;
    }
}
