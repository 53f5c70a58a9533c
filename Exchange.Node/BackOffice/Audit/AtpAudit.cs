using Exchange.Actors.Sessions;
using Fields = System.Collections.Generic.List<(string Name, long? Value)>;

namespace Exchange.Node.BackOffice.Audit;

/// <summary>What an ATP session's reports must say. It reads them by a table of its own, without the codecs that wrote them.</summary>
internal sealed class AtpAudit(Place place) : ReportAudit<Fields>("ATP", place)
{
    private const byte Added = 6, Cancelled = 8, Modified = 10, Trade = 11, Bust = 12, Captured = 18, Refresh = 23;
    private const long StateAcknowledged = 2, StateCancelled = 3, StateRejected = 4, StateFilled = 5, StateModified = 6;

    private static readonly (string, int)[] Header = [("length", 2), ("msgType", 1), ("msgSeqNo", 4)];
    private static readonly (string, int)[] Answer = [.. Header, ("orderRef", 4), ("requestRef", 4), ("status", 1), ("timestamp", 8), ("userTag", 8)];
    private static readonly (string, int)[] Execution = [.. Header, ("orderRef", 4), ("quantity", 4), ("price", 8), ("side", 1), ("tradeRef", 4)];

    private static readonly Dictionary<byte, (string Name, int Bytes)[]> Layouts = new()
    {
        [Added] = [.. Header, ("orderRef", 4), ("marketDataID", 4), ("status", 1), ("tradedQuantity", 4), ("timestamp", 8), ("userTag", 8), ("responseFlags", 1)],
        [Cancelled] = Answer,
        [Modified] = [.. Answer, ("responseFlags", 1)],
        [Trade] = [.. Execution, ("ccpCode", 1), ("liqIndicator", 1), ("securityID", 2), ("timestamp", 8), ("userTag", 8), ("responseFlags", 1)],
        [Bust] = [.. Execution, ("timestamp", 8)],
        [Captured] = [.. Header, ("status", 1), ("tradeRef", 4), ("orderRef", 4), ("userTag", 8)],
        [Refresh] = [.. Header, ("orderRef", 4), ("origAqxOrdId", 4), ("newAqxOrdId", 4), ("quantity", 4)],
    };

    // Orders whose add response already reported them cancelled, ahead of the book's Cancelled event.
    private readonly HashSet<OrderId> _endedOnEntry = [];
    private OrderId _lastOrder;
    private OrderId _lastEarlierOrder;

    public override void Read(object record)
    {
        if (record is OrderEntered entered)
            _lastOrder = entered.Id;
        else if (record is SequenceReset)
            _lastEarlierOrder = _lastOrder;
        base.Read(record);
    }

    protected override IEnumerable<Fields> ReportsOf(Notice notice)
    {
        if (notice.Event is EntryOutcome { Ended: not null } ended)
            _endedOnEntry.Add(ended.Id);
        bool isOfToday = notice.Id?.Raw > _lastEarlierOrder.Raw;
        (string, long?) order = ("orderRef", isOfToday ? notice.Ref?.Number : 0);
        Fields tagged = [order, ("userTag", (long?)(notice.Request?.Ref ?? notice.Ref)?.UserTag)];
        Fields answer = [.. tagged, ("msgType", notice.Request is { IsCancel: false } ? Modified : Cancelled), ("requestRef", isOfToday ? notice.Request?.Ref?.Number ?? 0 : 0)];
        return notice switch
        {
            { Kind: NoticeKind.Accepted or NoticeKind.Reviewed } => [],
            { Kind: NoticeKind.Declined } => [[("state", StateRejected)]],
            { Event: EntryOutcome e } =>
            [[
                ("msgType", Added), .. tagged, ("marketDataID", e.PublicId.Raw), ("tradedQuantity", e.Traded.Raw),
                ("state", e.Ended is not null ? StateCancelled : e.Traded.Raw == notice.Order?.Quantity ? StateFilled : StateAcknowledged),
            ]],
            { Kind: NoticeKind.Rejected } => [[("msgType", notice.Order?.IsCross == true ? Captured : Added), .. tagged, ("state", StateRejected)]],
            { Kind: NoticeKind.WouldTrade } => [[("msgType", Added), .. tagged, ("state", StateCancelled), ("tradedQuantity", 0)]],
            { Kind: NoticeKind.Filled, Trade: { IsCross: true } cross } => [[("msgType", Captured), .. tagged, ("state", StateAcknowledged), ("tradeRef", cross.Id.Raw)]],
            { Kind: NoticeKind.Filled, Trade: { } trade } => [[("msgType", Trade), .. tagged, .. FieldsOf(trade, notice.Side)]],
            { Kind: NoticeKind.Busted, Trade: { } trade } =>
                (trade.IsCross ? [Side.Buy, Side.Sell] : new Side?[] { notice.Side }).Select(Fields (side) => [("msgType", Bust), order, .. FieldsOf(trade, side)]),
            { Kind: NoticeKind.Amended } => [[.. answer, ("state", StateModified), ("reason", notice.Order?.Leaves == 0 ? 2 : 1)]],
            { Kind: NoticeKind.Refused } => [[.. answer, ("state", StateRejected)]],
            { Event: Refreshed e } => [[("msgType", Refresh), order, ("newAqxOrdId", e.PublicId.Raw), ("quantity", e.Shown.Raw)]],
            { Event: Locked e } =>
            [
                [("msgType", Trade), .. tagged, ("quantity", e.Matched.Raw), ("price", 0), ("tradeRef", 0)],
                .. notice.Order?.Unmatched > 0 ? [[.. answer, ("state", StateCancelled)]] : Array.Empty<Fields>(),
            ],
            { Event: Contracts.Cancelled e } when _endedOnEntry.Remove(e.Id) => [],
            _ => [[.. answer, ("state", StateCancelled)]],
        };
    }

    protected override void ReadMessage(ReadOnlyMemory<byte> bytes)
    {
        if (Parse(bytes.Span) is not { } message)
        {
            Fault(" is not a whole business message");
            return;
        }
        if (message["msgSeqNo"] != Number)
            Fault($" has msgSeqNo {message["msgSeqNo"]} where {Number} is due");
        Match(() => $"type {message["msgType"]}, orderRef {message["orderRef"]}", (_, fields) =>
            from field in fields
            let sent = message.TryGetValue(field.Name, out long value) ? value : (long?)null
            where field.Value is not null && field.Value != sent
            select $"{field.Name}={sent} where {field.Value} is due");
    }

    private static Fields FieldsOf(in Traded trade, Side? side) =>
        [("quantity", trade.Quantity.Raw), ("price", trade.Price.Raw), ("side", (long?)side), ("tradeRef", trade.Id.Raw)];

    private static Dictionary<string, long>? Parse(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length < 3 || !Layouts.TryGetValue(bytes[2], out var layout) || layout.Sum(field => field.Bytes) != bytes.Length)
            return null;
        var message = new Dictionary<string, long>();
        int at = 0;
        foreach (var (name, size) in layout)
        {
            long value = 0;
            for (int index = 0; index < size; index++)
                value |= (long)bytes[at++] << (8 * index);
            message[name] = value;
        }
        if (message.TryGetValue("status", out long status))
            (message["state"], message["reason"]) = (status >> 5, status & 0x1F);
        return message["length"] == bytes.Length ? message : null;
    }
}
