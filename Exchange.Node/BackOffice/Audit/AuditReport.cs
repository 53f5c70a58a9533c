namespace Exchange.Node.BackOffice.Audit;

/// <summary>What a finding is about. The names are in the command's output.</summary>
internal enum Check
{
    Rows,
    Delivery,
    Trades,
    Quantities,
    Ids,
    Answers,
    Sessions,
    Reports,
    Copies,
    Actions,
    InFlight,
}

/// <param name="Actor">Its persistence id.</param>
internal sealed record Finding(Check Check, string Actor, long Row, string What);

/// <summary>How much the audit has read.</summary>
internal sealed record AuditCounts
{
    public long Actors { get; set; }
    public long Rows { get; set; }
    public long Bytes { get; set; }
    public long Messages { get; set; }
    public long Requests { get; set; }
    public long Orders { get; set; }
    public long OpenOrders { get; set; }
    public long Trades { get; set; }
    public long BrokenTrades { get; set; }
    public long Reports { get; set; }

    /// <summary>Reports owed in a protocol that the audit does not read.</summary>
    public long UncheckedReports { get; set; }

    public long Actions { get; set; }

    /// <summary>Messages that their sender has journaled and their receiver has not.</summary>
    public long InFlight { get; set; }
}

/// <summary>The outcome of an audit. One fault often shows in several checks, and the first finding is nearest to its cause.</summary>
internal sealed class AuditReport
{
    public const int MostKeptForEachCheck = 20;

    private readonly List<Finding> _findings = [];
    private readonly SortedDictionary<Check, long> _found = [];

    public AuditCounts Counts { get; } = new();

    /// <summary>The first few findings of each check, in the order found.</summary>
    public IReadOnlyList<Finding> Findings => _findings;

    /// <summary>How many findings each check made, kept or not.</summary>
    public IReadOnlyDictionary<Check, long> Found => _found;

    public bool IsSound => _found.Count == 0;

    public void Add(Finding finding)
    {
        if ((_found[finding.Check] = _found.GetValueOrDefault(finding.Check) + 1) <= MostKeptForEachCheck)
            _findings.Add(finding);
    }
}
