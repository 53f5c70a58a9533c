using Exchange.Actors.Books;
using Exchange.Actors.Durability;
using Exchange.Actors.Journal;
using Exchange.Actors.Matching;
using Exchange.Actors.Time;

namespace Exchange.Actors.Supervisors;

/// <summary>The books that are in use, and the blocks of public ids that they have been leased.</summary>
internal sealed class BookLeases(Batch batch, InstrumentRegister register) : EventSourced(batch)
{
    private readonly Dictionary<InstrumentId, List<ActorId>> _books = [];
    private readonly List<LeaseRecorded> _leases = [];
    private uint _nextId = 1;

    public IEnumerable<ActorId> AllBooks => _books.Values.SelectMany(books => books);

    public List<ActorId> BooksOf(InstrumentId instrument) => _books.GetValueOrDefault(instrument) ?? [];

    public void Lease(ActorId book, IdsWanted wanted)
    {
        // An AoD book has its continuous book send it quotes, so that one has to be woken after a failure too.
        if (book.Kind == ActorKind.Aod)
            Enrol(book with { Kind = ActorKind.Continuous });
        Enrol(book);

        // Ids go round in a ring. A lease lasts a day, so none is used twice in one until a day needs all four thousand million.
        var block = new IdBlock(wanted.Count > uint.MaxValue - _nextId ? 1 : _nextId, wanted.Count);
        Emit(new IdsLeased(block.First + block.Count));
        Emit(new LeaseRecorded(book, wanted.Day, block));
        Batch.Send(book, new IdsGranted(wanted.Day, block));
    }

    public string? Route(ReviewForBook review)
    {
        var (id, today) = (review.Review.Trade, TradingDay.Of(Now));
        if (_leases.Find(lease => lease.Day == today && unchecked(id.Value - lease.Block.First) < lease.Block.Count) is not { } holder)
            return $"There is no trade {id} today.";
        Batch.Pass(holder.Book, review);
        return null;
    }

    public override void Apply(object @event)
    {
        switch (@event)
        {
            case BookEnrolled enrolled:
                var instrument = new InstrumentId(enrolled.Book.Number);
                _books[instrument] = [.. BooksOf(instrument), enrolled.Book];
                break;
            case IdsLeased leased:
                _nextId = leased.Next;
                break;
            case LeaseRecorded lease:
                _leases.Add(lease);
                break;
            case PhaseBegun begun:
                _leases.RemoveAll(lease => lease.Day < begun.Day);
                break;
        }
    }

    public override IEnumerable<object> Snapshot() =>
        [new IdsLeased(_nextId), .. AllBooks.Select(book => new BookEnrolled(book)), .. _leases];

    private void Enrol(ActorId book)
    {
        if (BooksOf(new InstrumentId(book.Number)).Contains(book))
            return;
        Emit(new BookEnrolled(book));
        Batch.Send(book, register.Definition(book));
    }
}
