namespace Exchange.Node.Files;

internal static class MemberRow
{
    private const int MaxCcpLength = 32;

    public static readonly Layout Layout = new("members.csv", Required: ["member", "name", "lei"], Optional: ["stp", "flow", "consideration_limit", "ccp"]);

    public static readonly (string Word, Flow Value)[] Flows = [("client", Flow.Client), ("proprietary", Flow.Proprietary)];

    /// <summary>The member, or null after faults.</summary>
    public static Member? Parse(Row row)
    {
        row.Require(Layout.Required);
        var member = new Member(
            row.Name("member")!,
            row.Text("name")!,
            row.Lei("lei")!,
            row.Switch("stp") ?? false,
            row.Choice("flow", Flows) ?? Flow.Client,
            row.Euros("consideration_limit"),
            row.Ascii("ccp", MaxCcpLength) ?? Member.DefaultCcp);

        // Other systems take zero to mean no limit.
        if (member.ConsiderationLimit is { Raw: 0 })
            row.Refuse("consideration_limit", $"would refuse every order; leave it blank for the default of {Member.DefaultConsiderationLimit}");
        return row.IsSound ? member : null;
    }
}
