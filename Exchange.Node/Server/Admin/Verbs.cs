namespace Exchange.Node.Server.Admin;

internal static class Verbs
{
    /// <summary>Every verb of the admin API and of <c>exchange admin</c>, in the order of its help.</summary>
    public static IReadOnlyList<Verb> All { get; } =
    [
        .. ControlVerbs.All, .. AdmissionVerbs.All, .. ListingVerbs.All, .. AlertVerbs.All, .. RecordVerbs.All, .. LiquidityVerbs.All, .. NoticeVerbs.All,
        .. FileVerbs.All, .. LogonVerbs.All, .. ClusterVerbs.All,
    ];
}
