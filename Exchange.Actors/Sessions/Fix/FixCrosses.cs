using Exchange.Actors.Journal;
using Exchange.Actors.Time;

namespace Exchange.Actors.Sessions.Fix;

/// <summary>Trade Capture Reports (§5.6, §5.7) and their acknowledgements.</summary>
internal sealed class FixCrosses(SessionContext session, FixOutput output)
{
    private const char IdPrefix = Ticket.CrossIdPrefix;

    // In the order of TrdSubType (829), whose odd values are the same without clearing.
    private static readonly TradeKind[] Kinds = [TradeKind.LargeInScale, TradeKind.Vwap, TradeKind.Twap];

    /// <summary>An order's or a report's id as its member gave it.</summary>
    public static string MemberIdOf(Ticket ticket) => ticket.ClientId.TrimStart(IdPrefix);

    public void Handle(FixFields fields)
    {
        string reportId = fields.Message.GetString(Tag.TradeReportId);
        bool isNew = FixFields.IsUsableId(reportId) && !session.Desk.Blotter.HasUsed(IdPrefix + reportId);
        if (!FixFields.IsUsableId(reportId))
            fields.Invalid(Tag.TradeReportId, $"must be at most {FixFields.MaxIdLength} printable ASCII characters", 0);
        else if (!isNew)
            fields.Fail("duplicate: TradeReportID (571) has been used today");
        else if (fields.IsPossResend)
            fields.Fail(FixRequests.PossResendRefused);
        else if (session.Desk.Blotter.IsFull)
            fields.Fail(FixRequests.DeskIsFull);

        if (ReadTicket(fields, IdPrefix + reportId) is { } ticket && fields.RequireRunning(ticket.Book, session))
        {
            session.Desk.Enter(ticket);
            return;
        }

        session.Desk.Decline(isNewOrder: true, isNew ? IdPrefix + reportId : null, fields.Fault!.Cause, fields.ReadCrossAttempt(session.Services.Directory));
        var reject = Begin('8', output.UniqueId, fields.OnBehalfOf).Add(Tag.Text, fields.Fault.Cause).Add(Tag.TransactTime, fields.Time(Tag.TransactTime));
        ReadOnlySpan<int> repeated =
        [
            Tag.TradeReportId, Tag.Symbol, Tag.IdSource, Tag.SecurityId, Tag.SecurityExchange, Tag.Currency,
            Tag.LastPx, Tag.LastShares, Tag.TradeDate, Tag.TrdType, Tag.TrdSubType, Tag.Account,
        ];
        foreach (int tag in repeated)
            reject.Add(tag, fields.Repeatable(tag));
        output.Send(reject);
    }

    public void Accept(SessionOrder report, in Traded trade) =>
        output.Send(Ack(report, 'F', $"X{trade.Id.Value}").Add(Tag.TrdMatchId, trade.Id.Raw)
            .Add(Tag.Text, (trade.Flags & TradeFlag.Late) != 0 ? "late: reported more than a minute after its execution" : null));

    public void Reject(SessionOrder report, RejectReason reason) => output.Send(Ack(report, '8', output.UniqueId).Add(Tag.Text, reason.Text()));

    private Ticket? ReadTicket(FixFields fields, string id)
    {
        var instrument = fields.Instrument(session.Services.Directory);

        // TrdSubType (829) names the kind of cross by itself, so TrdType (828) may be left out.
        int subType = (fields[Tag.TrdType], fields[Tag.TrdSubType]) switch
        {
            ("1" or null, ['0' or '1'] and var given) => given[0] - '0',
            ("6" or null, [>= '2' and <= '5'] and var given) => given[0] - '0',
            ("1" or "6" or null, _) =>
                fields.Invalid(Tag.TrdSubType, "must be 0 or 1 for large in scale, and 2 to 5 for a benchmark", 0),
            _ => fields.Invalid(Tag.TrdType, "must be 1 (large in scale) or 6 (benchmark)", 0),
        };
        var cross = new CrossTerms(Kinds[subType / 2], subType % 2 == 0, fields.Time(Tag.TransactTime).GetValueOrDefault(), fields.Date(Tag.TradeDate));
        var terms = new OrderTerms(Side.Buy, fields.Quantity(Tag.LastShares).GetValueOrDefault(), fields.Price(Tag.LastPx));
        var details = new OrderDetails(Capacity.Agency, fields.ReadAccount(), fields.ReadMarks(OrderMarks.None) ?? OrderMarks.None);
        return fields.Fault is null && instrument is var (book, naming) ? new Ticket(id, new ActorId(ActorKind.Capture, book.Value), naming, terms, details, cross) : null;
    }

    private FixWriter Ack(SessionOrder report, char execType, string execId)
    {
        var (_, _, naming, terms, details, given, _) = report.Ticket;
        var cross = given!;

        // An ATP cross comes without a date, and its drop copy has to have one.
        var tradeDate = cross.TradeDate ?? TradingDay.Of(cross.AgreedAt);
        return Begin(execType, execId, naming.OnBehalfOf).Add(Tag.TradeReportId, MemberIdOf(report.Ticket)).Add(naming)
            .Add(Tag.LastPx, terms.Price).Add(Tag.LastShares, terms.Quantity).Add(Tag.TransactTime, cross.AgreedAt)
            .Add(Tag.TradeDate, tradeDate)
            .Add(Tag.TrdType, cross.Kind == TradeKind.LargeInScale ? 1 : 6).Add(Tag.TrdSubType, 2 * Array.IndexOf(Kinds, cross.Kind) + (cross.Clear ? 0 : 1))
            .Add(Tag.Account, details.Account);
    }

    private FixWriter Begin(char execType, string execId, string? onBehalfOf) =>
        output.Begin("AR").Add(Tag.DeliverToCompId, onBehalfOf).Add(Tag.ExecType, execType).Add(Tag.ExecId, execId);
}
