using Akka.Configuration;

namespace Exchange.Node.VenueFiles;

internal static class MemberRow
{
    private const int MaxCcpLength = 32;
    private const int MaxListLength = 1000;

    public static readonly Layout Layout = new(
        "members.csv",
        Required: ["member", "name", "lei"],
        Optional: ["stp", "flow", "consideration_limit", "ccp", "suppress_self_clearing", "off_tick", "contacts", "markets", "lp"]);

    public static readonly (string Word, Flow Value)[] Flows = [("client", Flow.Client), ("proprietary", Flow.Proprietary)];

    private static readonly (string Word, bool Cancels)[] OffTick = [("round", false), ("cancel", true)];

    /// <summary>The member, or null after faults.</summary>
    public static Member? Parse(CsvRow row)
    {
        row.Require(Layout.Required);
        var member = new Member(
            row.Name("member")!,
            row.Text("name")!,
            row.Lei("lei")!,
            row.Switch("stp") ?? false,
            row.Choice("flow", Flows) ?? Flow.Client,
            row.Euros("consideration_limit"),
            row.Ascii("ccp", MaxCcpLength) ?? Member.DefaultCcp,
            row.Switch("suppress_self_clearing") ?? false,
            row.Choice("off_tick", OffTick) ?? false,
            row.Text("contacts", MaxListLength),
            Markets(row),
            List(row.Text("lp", Member.MaxProviderInLength)) is [_, ..] symbols ? string.Join(' ', symbols.Distinct()) : null);

        // A limit of zero is refused, since other systems take it to mean no limit.
        if (member.ConsiderationLimit is { Raw: 0 })
            row.Refuse("consideration_limit", $"would refuse every order; leave it blank for the default of {Member.DefaultConsiderationLimit}");
        return row.IsSound ? member : null;
    }

    /// <summary>The row that would give this member.</summary>
    public static OrderedDictionary<string, object?> Cells(Member member) => new()
    {
        ["member"] = member.Code,
        ["name"] = member.Name,
        ["lei"] = member.Lei,
        ["stp"] = member.PreventSelfTrades,
        ["flow"] = Flows.WordFor(member.Flow),
        ["consideration_limit"] = member.ConsiderationLimit?.ToDecimal(),
        ["ccp"] = member.Ccp,
        ["suppress_self_clearing"] = member.SuppressSelfClearing,
        ["off_tick"] = OffTick.WordFor(member.CancelOffTick),
        ["contacts"] = member.Contacts,
        ["markets"] = member.Markets,
        ["lp"] = member.ProviderIn,
    };

    /// <summary>The central counterparties that the venue knows, from the <c>exchange</c> section of its settings.</summary>
    public static string[] CcpsIn(Config settings) => [.. settings.GetStringList("atp-ccps")];

    /// <summary>Why a central counterparty may be a slip, if it may.</summary>
    public static string? UnknownCcp(string ccp, string[] known) =>
        known.Contains(ccp) ? null : $"is none of the CCPs in the setting exchange.atp-ccps: {string.Join(", ", known)}";

    public static string[] List(string? text) => text?.Split([' ', '\u00A0', ',', ';'], StringSplitOptions.RemoveEmptyEntries) ?? [];

    private static string? Markets(CsvRow row)
    {
        string[] mics = List(row.Text("markets", MaxListLength)?.ToUpperInvariant());
        if (!row.IsRefused("markets") && row["markets"].Length > 0 && (mics.Length == 0 || !mics.All(Codes.IsMic)))
            row.Refuse("markets", "is not a list of MICs, such as XPAR XLON");
        return mics.Length == 0 ? null : string.Join(' ', mics);
    }
}
