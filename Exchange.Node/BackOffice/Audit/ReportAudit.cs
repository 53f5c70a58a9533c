using Exchange.Actors.Sessions;

namespace Exchange.Node.BackOffice.Audit;

/// <summary>Checks that a session numbered its messages without gaps, and sent exactly one correct report for each notice.</summary>
/// <typeparam name="TDue">What a report must say, in the protocol's terms.</typeparam>
internal abstract class ReportAudit<TDue>(string protocol, Place place) : IProtocolAudit
{
    private readonly List<(Notice Notice, TDue Due)> _owed = [];
    private long _count;
    private long _countAtReset;

    /// <summary>The sequence number that the message being read should have.</summary>
    protected long Number => _count - _countAtReset;

    public void Owe(Notice notice) => _owed.AddRange(ReportsOf(notice).Select(due => (notice, due)));

    public virtual void Read(object record)
    {
        if (record is SequenceReset reset)
        {
            if (reset.Count != _count)
                place.Flag(Check.Reports, $"its numbers are reset after {reset.Count} {protocol} messages, but it had sent {_count}");
            _count = _countAtReset = reset.Count;
        }
        else if (record is MessageSent sent)
        {
            if (sent.Count != _count + 1)
                place.Flag(Check.Reports, $"{protocol} message {sent.Count} follows message {_count}");
            _count = sent.Count;
            ReadMessage(sent.Message);
        }
    }

    public void Settle()
    {
        foreach (var (notice, _) in _owed)
            place.Flag(Check.Reports, $"no {protocol} message reports {notice}");
        _owed.Clear();
    }

    protected abstract IEnumerable<TDue> ReportsOf(Notice notice);

    protected abstract void ReadMessage(ReadOnlyMemory<byte> bytes);

    protected void Fault(string predicate) => place.Flag(Check.Reports, $"{protocol} message {_count}{predicate}");

    /// <summary>Matches the message being read to a report that is owed.</summary>
    protected void Match(Func<string> describe, Func<Notice, TDue, IEnumerable<string>> differences)
    {
        place.Counts.Reports++;
        if (_owed.Count == 0)
        {
            Fault($" ({describe()}) reports something that did not happen");
            return;
        }

        // The two sides of a trade within one session may be reported in either order.
        int index = _owed.Count == 1 ? 0 : Math.Max(0, _owed.FindIndex(owed => !differences(owed.Notice, owed.Due).Any()));
        var (notice, due) = _owed[index];
        if (differences(notice, due).ToArray() is [_, ..] wrong)
            Fault($", which reports {notice}, has {string.Join(", ", wrong)}");
        _owed.RemoveAt(index);
    }
}
