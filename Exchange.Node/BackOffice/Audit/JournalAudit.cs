using System.Data.Common;
using Exchange.Actors.Durability;
using Exchange.Actors.Journal;

namespace Exchange.Node.BackOffice.Audit;

/// <summary>
/// Verifies a journal in one pass. All actors' rows are merged by time, and a row that took a message waits for the row that sent it,
/// whatever the nodes' clocks said. So a message is held only while it was on its way.
/// </summary>
internal sealed class JournalAudit
{
    private readonly AuditReport _report = new();
    private readonly Deliveries _deliveries = new();
    private readonly DayIds _ids = new();
    private readonly Dictionary<ActorId, Actor> _actors = [];
    private readonly PriorityQueue<Actor, (Timestamp Time, long Row)> _next = new();

    private JournalAudit()
    {
    }

    /// <param name="connection">An open connection to the journal's database. It is only read.</param>
    /// <param name="atRest">Makes a finding of any message in flight.</param>
    public static AuditReport Run(DbConnection connection, bool atRest = false, CancellationToken stop = default)
    {
        var audit = new JournalAudit();
        var journal = new JournalReader(new SqlRows(connection)).AsOfNow();
        foreach (string name in journal.PersistenceIds)
            audit.Add(name, new Cursor(journal, name, new Place(name, audit._report)));
        while (audit._next.TryDequeue(out var actor, out var at))
        {
            if (actor.Cursor.HasRow && actor.Cursor.Place.Row == at.Row)
                audit.ReadWithCauses(actor, stop);
        }

        var inFlight = audit._deliveries.Close(atRest);
        foreach (var actor in audit._actors.Values)
            actor.Ledger?.Close(inFlight);
        return audit._report;
    }

    private void Add(string name, Cursor cursor)
    {
        _report.Counts.Actors++;
        if (ActorId.TryParse(name) is not { } id)
        {
            // Rows that belong to no actor, such as the venue's founding, are only checked for damage.
            do
                cursor.MoveNext();
            while (cursor.HasRow);
            return;
        }

        ILedger? ledger = id switch
        {
            { IsBook: true } => new BookLedger(id.Kind, cursor.Place, _ids),
            { Kind: ActorKind.Session } => new SessionLedger(new SessionId(id.Number), cursor.Place),
            { Kind: ActorKind.Operations } => new ActionLedger(cursor.Place),
            _ => null,
        };
        MoveOn(_actors[id] = new Actor(id, cursor, ledger));
    }

    private void MoveOn(Actor actor)
    {
        actor.Cursor.MoveNext();
        if (actor.Cursor.HasRow)
            _next.Enqueue(actor, (actor.Cursor.Time, actor.Cursor.Place.Row));
    }

    private void ReadWithCauses(Actor first, CancellationToken stop)
    {
        var waiting = new Stack<Actor>([first]);
        while (waiting.TryPeek(out var actor))
        {
            stop.ThrowIfCancellationRequested();
            actor.IsWaiting = true;
            if (AwaitedBy(actor) is { } sender)
            {
                waiting.Push(sender);
                continue;
            }
            Read(waiting.Pop());
            actor.IsWaiting = false;
            MoveOn(actor);
        }
    }

    // Only in a damaged journal do actors wait for each other, or for a row that is not there. The row is then read as it is.
    private Actor? AwaitedBy(Actor actor)
    {
        foreach (var note in actor.Cursor.Taken)
        {
            if (!_deliveries.HasSent(actor.Id, note) && _actors.GetValueOrDefault(note.From) is { IsWaiting: false, Cursor.HasRow: true } sender)
                return sender;
        }
        return null;
    }

    private void Read(Actor actor)
    {
        var taken = _deliveries.Take(actor.Id, actor.Cursor);
        var sent = _deliveries.Send(actor.Id, actor.Cursor);
        try
        {
            actor.Ledger?.Read(taken, actor.Cursor.Events, sent);
        }
        catch (Exception fault) when (fault is NullReferenceException or ArgumentException or OverflowException)
        {
            // A row with a good checksum can still hold a record with a missing field or an impossible time.
            actor.Cursor.Place.Flag(Check.Rows, $"the row holds a record that makes no sense: {fault.Message}");
        }
    }

    private sealed record Actor(ActorId Id, Cursor Cursor, ILedger? Ledger)
    {
        public bool IsWaiting { get; set; }
    }
}
