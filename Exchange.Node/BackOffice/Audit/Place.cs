namespace Exchange.Node.BackOffice.Audit;

/// <summary>The row that is being checked.</summary>
internal sealed class Place(string actor, AuditReport report)
{
    public long Row { get; set; }

    public AuditCounts Counts => report.Counts;

    public void Find(Check check, string what) => Find(check, Row, what);

    public void Find(Check check, long row, string what) => report.Add(new Finding(check, actor, row, what));
}
