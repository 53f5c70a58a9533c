namespace Exchange.Node.BackOffice.Audit;

/// <summary>The actor and row that the audit is checking, against which findings are flagged.</summary>
internal sealed class Place(string actor, AuditReport report)
{
    public long Row { get; set; }

    public AuditCounts Counts => report.Counts;

    public void Flag(Check check, string what) => Flag(check, Row, what);

    public void Flag(Check check, long row, string what) => report.Add(new Finding(check, actor, row, what));
}
