using System.Globalization;
using Fields = System.Collections.Generic.List<(int Tag, object? Value)>;

namespace Exchange.Node.BackOffice.Audit;

/// <summary>What a FIX session's reports must say.</summary>
internal sealed class FixAudit(Place place) : ReportAudit<Fields>("FIX", place)
{
    // The dialect acknowledges a cross with its trade, and reports its bust once for each leg.
    protected override IEnumerable<Fields> ReportsOf(Notice notice) => notice switch
    {
        { Kind: NoticeKind.Accepted, Order.IsCross: true } => [],
        { Kind: NoticeKind.Busted, Trade.IsCross: true } => [FieldsOf(notice), FieldsOf(notice with { Side = Side.Sell })],
        _ => [FieldsOf(notice)],
    };

    protected override void ReadMessage(ReadOnlyMemory<byte> bytes)
    {
        if (bytes.IsEmpty)
            return;
        var message = new SentFix(bytes);
        if (!message.IsWhole)
            Fault(" has a wrong BodyLength or CheckSum");
        if (!message.Has(34, Number))
            Fault($" has MsgSeqNum {message[34]} where {Number} is due");

        // Session-level and business rejects, and answers to status requests, change nothing.
        if (message[35] is "8" or "9" or "r" or "AR" or "B" && !message.Has(20, "3"))
            Match(() => $"35={message[35]}, order {message[37]}", (notice, fields) => Differences(message, (notice, fields)));
    }

    // A declined request is answered in the form that goes with its type, which the journal does not keep.
    private static IEnumerable<string> Differences(SentFix message, (Notice Notice, Fields Fields) owed) =>
        (owed.Notice.Kind != NoticeKind.Declined ? owed.Fields : message[35] switch
        {
            "9" => owed.Fields,
            "r" => [.. owed.Fields, (531, "0")],
            "AR" => [(150, "8"), (571, MemberId(owed.Notice))],
            _ => [.. owed.Fields, (35, "8"), (150, "8")],
        })
        .Where(field => field.Value is not null && !message.Has(field.Tag, field.Value))
        .Select(field => string.Create(CultureInfo.InvariantCulture, $"{field.Tag}={message[field.Tag]} where {field.Value} is due"));

    private static Fields FieldsOf(Notice notice) => notice switch
    {
        { Kind: NoticeKind.Declined } => [(11, notice.ClientId)],
        { Kind: NoticeKind.Withdrawn } => [(35, "r"), (11, notice.ClientId), (533, (long?)notice.Count)],
        { Kind: NoticeKind.Refused } => [(35, "9"), (11, notice.ClientId), (37, notice.Id?.Raw)],
        { Kind: NoticeKind.Reviewed } => [(35, "B")],
        { Kind: NoticeKind.Filled, Order.IsCross: true } => [(35, "AR"), (150, "F"), (571, MemberId(notice)), .. TradeFields(notice.Trade)],
        { Kind: NoticeKind.Rejected, Order.IsCross: true } => [(35, "AR"), (150, "8"), (571, MemberId(notice))],
        _ =>
        [
            (35, "8"), (150, ExecType(notice)), (20, notice.Kind == NoticeKind.Busted ? "1" : "0"), (37, notice.Id?.Raw), (11, MemberId(notice)),
            (54, (notice.Side ?? notice.Order?.Side) == Side.Buy ? "1" : "2"), (38, notice.Order?.Quantity), (44, notice.Order?.Limit?.ToDecimal()),
            (14, notice.Order?.Executed), (151, notice.Order?.Leaves), .. TradeFields(notice.Trade),
        ],
    };

    private static Fields TradeFields(Traded? trade) => [(880, trade?.Id.Raw), (31, trade?.Price.ToDecimal() ?? 0), (32, trade?.Quantity.Raw ?? 0)];

    // The journal has a tab before a trade capture report's id.
    private static string? MemberId(Notice notice) => notice.ClientId?.TrimStart('\t');

    private static string ExecType(Notice notice) => notice.Kind switch
    {
        NoticeKind.Accepted => "0",
        NoticeKind.Filled => notice.Order?.Leaves == 0 ? "2" : "1",
        NoticeKind.Amended => "5",
        NoticeKind.Rejected => "8",
        NoticeKind.Expired => "C",
        NoticeKind.Restated => "D",
        _ => "4",
    };
}
