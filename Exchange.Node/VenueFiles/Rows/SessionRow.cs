using Exchange.Actors.Sessions;

namespace Exchange.Node.VenueFiles;

internal static class SessionRow
{
    private const int MaxPasswordLength = 64;
    private const int MaxBinaryPasswordLength = 16;
    private const int MaxReplayLength = 10;
    private const int MaxMessagesPerSecond = 1_000_000_000;

    public static readonly Layout Layout = new(
        "sessions.csv",
        Required: ["session", "member", "protocol", "password"],
        Optional: ["cancel_on_disconnect", "max_messages_per_second", "flow", "allowed_addresses", "copies"],
        HoldsSecrets: true);

    public static readonly (string Word, SessionProtocol Value)[] Protocols =
        [("fix", SessionProtocol.Fix), ("atp", SessionProtocol.Atp), ("drop-copy", SessionProtocol.DropCopy), ("replay", SessionProtocol.Replay)];

    private static readonly (string Word, bool Value)[] Copies = [("trades", false), ("orders", true)];

    /// <summary>The session, or null after faults. Whether its member exists is for the caller to check.</summary>
    public static MemberSession? Parse(CsvRow row)
    {
        // One cell left out is enough to put the password under another heading.
        row.Conceal();
        row.Require(Layout.Required);
        var protocol = row.Choice("protocol", Protocols);
        bool? copiesOrders = row.Choice("copies", Copies);
        var session = new MemberSession(
            row.Name("session")!,
            row.Name("member")!,
            protocol.GetValueOrDefault(),
            Password(row, protocol)!,
            row.Switch("cancel_on_disconnect") ?? true,
            (int)(row.Whole("max_messages_per_second", 1, MaxMessagesPerSecond) ?? MemberSession.DefaultMessagesPerSecond),
            row.Choice("flow", MemberRow.Flows),
            row.Checked("allowed_addresses", list => SourceAddresses.IsWellFormed(list)
                ? null
                : $"is not up to {SourceAddresses.MaxEntries} IP addresses or CIDR blocks with spaces between them, such as 192.0.2.7 198.51.100.0/24"),
            copiesOrders ?? false);
        if (copiesOrders is not null && protocol is not (null or SessionProtocol.DropCopy))
            row.Fault("copies", "it is only for a drop-copy session");
        if (protocol == SessionProtocol.Replay && session.Name?.Length > MaxReplayLength)
            row.Refuse("session", $"is longer than the {MaxReplayLength} characters of a replay login");
        if (session is { Protocol: SessionProtocol.Atp, CancelOnDisconnect: false })
            row.Fault("cancel_on_disconnect", "it cannot be off for an ATP session");
        return row.IsSound ? session : null;
    }

    /// <summary>The row that would give this session, but for its password.</summary>
    public static OrderedDictionary<string, object?> Cells(MemberSession session) => new()
    {
        ["session"] = session.Name,
        ["member"] = session.Member,
        ["protocol"] = Protocols.WordFor(session.Protocol),
        ["cancel_on_disconnect"] = session.CancelOnDisconnect,
        ["max_messages_per_second"] = session.MaxMessagesPerSecond,
        ["flow"] = MemberRow.Flows.WordFor(session.Flow),
        ["allowed_addresses"] = session.AllowedAddresses,
        ["copies"] = session.Protocol == SessionProtocol.DropCopy ? Copies.WordFor(session.CopiesOrders) : null,
    };

    // The binary logins have a fixed field for the password.
    private static string? Password(CsvRow row, SessionProtocol? protocol) => Passwords.LooksHashed(row["password"])
        ? row.Checked("password", hash => Passwords.IsWellFormed(hash) ? null : $"starts like a hash but is not {Passwords.Prefix}ITERATIONS$SALT$HASH")
        : row.Ascii("password", protocol switch { SessionProtocol.Atp => MaxBinaryPasswordLength, SessionProtocol.Replay => MaxReplayLength, _ => MaxPasswordLength });
}
