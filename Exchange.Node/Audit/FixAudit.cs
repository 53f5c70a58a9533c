using System.Globalization;
using Exchange.Actors.Sessions.Fix;
using Fields = System.Collections.Generic.List<(int Tag, object? Value)>;

namespace Exchange.Node.Audit;

/// <summary>A FIX session numbered its messages without gaps, and sent one report with the right figures for each notice and no other.</summary>
internal sealed class FixAudit(Place place) : IProtocolAudit
{
    private readonly List<(Notice Notice, Fields Fields)> _owed = [];
    private long _count;
    private long _countAtReset;

    public void Owe(Notice notice)
    {
        // The dialect acknowledges a cross with its trade, and reports its bust once for each leg.
        if (notice is { Kind: NoticeKind.Accepted, Order.IsCross: true })
            return;
        _owed.Add((notice, FieldsOf(notice)));
        if (notice is { Kind: NoticeKind.Busted, Trade.IsCross: true })
            _owed.Add((notice, FieldsOf(notice with { Side = Side.Sell })));
    }

    public void Read(object record)
    {
        if (record is FixReset reset)
        {
            if (reset.Count != _count)
                place.Find(Check.Reports, $"its numbers are reset after {reset.Count} FIX messages, but it had sent {_count}");
            _count = _countAtReset = reset.Count;
        }
        else if (record is FixSent sent)
        {
            if (sent.Count != _count + 1)
                place.Find(Check.Reports, $"FIX message {sent.Count} follows message {_count}");
            _count = sent.Count;
            if (!sent.Message.IsEmpty)
                Read(new SentFix(sent.Message));
        }
    }

    public void Settle()
    {
        foreach (var (notice, _) in _owed)
            place.Find(Check.Reports, $"no FIX message reports {notice}");
        _owed.Clear();
    }

    private void Read(SentFix message)
    {
        if (!message.IsWhole)
            place.Find(Check.Reports, $"FIX message {_count} has a wrong BodyLength or CheckSum");
        if (!message.Has(34, _count - _countAtReset))
            place.Find(Check.Reports, $"FIX message {_count} has MsgSeqNum {message[34]} where {_count - _countAtReset} is due");

        // Session-level and business rejects, and answers to status requests, change nothing.
        if (message[35] is not ("8" or "9" or "r" or "AR" or "B") || message.Has(20, "3"))
            return;
        place.Counts.Reports++;
        if (_owed.Count == 0)
        {
            place.Find(Check.Reports, $"FIX message {_count} (35={message[35]}, order {message[37]}) reports something that did not happen");
            return;
        }

        // The two sides of a trade within one session may be reported in either order.
        int index = _owed.Count == 1 ? 0 : Math.Max(0, _owed.FindIndex(owed => !Differences(message, owed).Any()));
        if (Differences(message, _owed[index]).ToArray() is [_, ..] wrong)
            place.Find(Check.Reports, $"FIX message {_count}, which reports {_owed[index].Notice}, has {string.Join(", ", wrong)}");
        _owed.RemoveAt(index);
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
