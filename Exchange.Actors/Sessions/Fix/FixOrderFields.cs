using System.Globalization;
using Exchange.Actors.Journal;

namespace Exchange.Actors.Sessions.Fix;

/// <summary>The dialect's order fields as our own types.</summary>
internal static class FixOrderFields
{
    private static readonly DetailsChange NoChange = new();

    public static Ticket? ReadTicket(this FixFields fields, string clientId, VenueDirectory directory)
    {
        var instrument = fields.Instrument(directory);
        if (fields[Tag.HandlInst] is not (null or "1"))
            fields.Invalid(Tag.HandlInst, "must be 1", 0);
        var terms = new OrderTerms(
            fields.Side().GetValueOrDefault(),
            fields.Quantity(Tag.OrderQty).GetValueOrDefault(),
            fields.Limit(),
            fields.ReadType(),
            fields.ReadTimeInForce() ?? TimeInForce.Day,
            fields.QuantityOrNone(Tag.MaxFloor),
            fields.QuantityOrNone(Tag.MinQty),
            fields.Time(Tag.ExpireTime),
            fields.Date(Tag.ExpireDate));
        var details = (OrderDetails.Default with { Account = fields.ReadAccount() }).With(fields.ReadDetails(OrderMarks.None));
        return fields.Fault is null && instrument is var (id, naming) ? new Ticket(clientId, new ActorId(fields.ReadBook(), id.Value), naming, terms, details) : null;
    }

    public static Change ReadChange(this FixFields fields, bool isCancel, string clientId, string namedId, Ticket order, VenueDirectory directory)
    {
        if (fields.Side() != order.Terms.Side)
            fields.Invalid(Tag.Side, "must be the order's", 0);

        // A cancel or replace need not repeat the market that goes with an ISIN, so what is as on the order is not looked up again.
        bool isAsOnOrder = fields[Tag.IdSource] is { } source
            ? source == order.Naming.IdSource && fields[Tag.SecurityId] == order.Naming.SecurityId
            : fields[Tag.Symbol] is null || fields[Tag.Symbol] == order.Naming.Symbol;
        if (!isAsOnOrder && fields.Listing(directory)?.Id.Value != order.Book.Number)
            fields.Invalid(Tag.Symbol, "must be the order's", 0);
        if (fields[Tag.Currency] is { } currency && currency != order.Naming.Currency)
            fields.Invalid(Tag.Currency, "must be the order's", 0);

        var details = fields.ReadDetails(order.Details.Marks, hasCapacity: !isCancel);
        if (isCancel)
            return new Change(IsCancel: true, clientId, namedId, Details: details);

        if ((fields[Tag.OrdType] == "5") != (order.Book.Kind == ActorKind.Mac))
            fields.Invalid(Tag.OrdType, "must be the order's", 0);
        if (fields.ReadType() != order.Terms.Type || fields.ReadBook() != order.Book.Kind)
            fields.Invalid(Tag.AquisOrderAttribute, "must be given again as on the order", 0);
        if (fields.ReadTimeInForce() is { } duration && duration != order.Terms.TimeInForce)
            fields.Invalid(Tag.TimeInForce, "cannot change", 0);
        if (fields.Time(Tag.ExpireTime) is { } time && time != order.Terms.ExpireAt)
            fields.Invalid(Tag.ExpireTime, "cannot change", 0);
        if (fields.Date(Tag.ExpireDate) is { } date && date != order.Terms.ExpireOn)
            fields.Invalid(Tag.ExpireDate, "cannot change", 0);
        if (fields[Tag.Account] is { } account && account != order.Details.Account)
            fields.Invalid(Tag.Account, "cannot change", 0);
        if (fields[Tag.MinQty] is not null && !fields.IsZero(Tag.MinQty))
            fields.Invalid(Tag.MinQty, "cannot be amended", 0);
        if (fields[Tag.Price] is null && order.Terms.Price is not null)
            fields.Invalid(Tag.Price, "must be given, changed or not", 0);
        var (quantity, limit) = (fields.Quantity(Tag.OrderQty), fields.Limit());

        // An iceberg cannot stop being one, so "no peak" is a fault there.
        var peak = order.Terms.Display is null ? fields.QuantityOrNone(Tag.MaxFloor) : fields.Quantity(Tag.MaxFloor);
        return new Change(IsCancel: false, clientId, namedId, quantity, limit, peak, details);
    }

    /// <summary>What can be read of a new order that is declined.</summary>
    public static Attempt ReadAttempt(this FixFields fields, VenueDirectory directory) => fields.Naming(Tag.ClOrdId, fields.ReadBook(), directory) with
    {
        Side = fields.Side(),
        Quantity = fields.Quantity(Tag.OrderQty),
        Price = fields.Price(Tag.Price),
        Type = fields.IfSound<OrderType?>(part => part.ReadType()),
        TimeInForce = fields.IfSound<TimeInForce?>(part => part.ReadTimeInForce() ?? TimeInForce.Day),
        Details = fields.IfSound(part => OrderDetails.Default.With(part.ReadDetails(OrderMarks.None))),
    };

    /// <summary>What can be read of an amendment or cancel that is declined.</summary>
    public static Attempt ReadAttempt(this FixFields fields, OrderId? order, bool isCancel) =>
        new(fields.Short(Tag.ClOrdId), order, isCancel, Quantity: fields.Quantity(Tag.OrderQty), Price: fields.Price(Tag.Price));

    public static Attempt ReadCrossAttempt(this FixFields fields, VenueDirectory directory) =>
        fields.Naming(Tag.TradeReportId, ActorKind.Capture, directory) with { Quantity = fields.Quantity(Tag.LastShares), Price = fields.Price(Tag.LastPx) };

    private static Attempt Naming(this FixFields fields, int idTag, ActorKind book, VenueDirectory directory) => new(
        fields.Short(idTag), Book: fields.Listing(directory) is { } listing ? new ActorId(book, listing.Id.Value) : null, Symbol: fields.Short(Tag.Symbol));

    private static string? Short(this FixFields fields, int tag) => fields[tag] is { } text && FixFields.IsUsableId(text) ? text : null;

    // A bad field is read as a placeholder, which must not be journaled as the member's value.
    private static T? IfSound<T>(this FixFields fields, Func<FixFields, T> read)
    {
        var part = new FixFields(fields.Message);
        var value = read(part);
        return part.Fault is null ? value : default;
    }

    private static OrderType ReadType(this FixFields fields) => (fields[Tag.OrdType], fields[Tag.AquisOrderAttribute]) switch
    {
        ("2", null or "0" or "3") or ("5", null or "0") => OrderType.Limit,
        ("2", "1") => OrderType.PostOnly,
        ("2", "2") => OrderType.Pocr,
        ("2", "4") => OrderType.Peg,
        ("2", "5" or "6" or "7" or "8") => fields.Unsupported(Tag.AquisOrderAttribute, "a restricted or other later order type", OrderType.Limit),
        ("2", _) => fields.Invalid(Tag.AquisOrderAttribute, "must be 0 (ordinary), 1 (post-only), 2 (POCR), 3 (AoD limit) or 4 (AoD peg)", OrderType.Limit),
        ("5", _) => fields.Invalid(Tag.AquisOrderAttribute, "must be 0 on a Market at Close order", OrderType.Limit),
        ("P", _) => fields.Unsupported(Tag.OrdType, "dark orders and sweeps", OrderType.Limit),
        _ => fields.Invalid(Tag.OrdType, "must be 2 (limit) or 5 (Market at Close)", OrderType.Limit),
    };

    private static ActorKind ReadBook(this FixFields fields) => (fields[Tag.OrdType], fields[Tag.AquisOrderAttribute]) switch
    {
        ("5", _) => ActorKind.Mac,
        (_, "3" or "4") => ActorKind.Aod,
        _ => ActorKind.Continuous,
    };

    private static TimeInForce? ReadTimeInForce(this FixFields fields) => fields[Tag.TimeInForce] switch
    {
        null => null,
        "0" => TimeInForce.Day,
        "3" => TimeInForce.Ioc,
        "4" => TimeInForce.Fok,
        "6" => TimeInForce.Gtd,
        "8" => TimeInForce.Gfa,
        _ => fields.Invalid(Tag.TimeInForce, "must be 0 (Day), 3 (IOC), 4 (FOK), 6 (GTD) or 8 (GFA)", TimeInForce.Day),
    };

    public static string ReadAccount(this FixFields fields) => fields[Tag.Account] switch
    {
        null or "H" => "H",
        "C" => "C",
        ['C', ':', _, ..] and var named when FixFields.IsUsableId(named) => named,
        _ => fields.Invalid(Tag.Account, $"must be H, C or C: and a name, in at most {FixFields.MaxIdLength} ASCII characters", "H"),
    };

    /// <summary>The marks that the request gives, over those that the order has; null if it gives none.</summary>
    public static OrderMarks? ReadMarks(this FixFields fields, OrderMarks marks)
    {
        string? access = fields[Tag.DeaFlag], attributes = fields[Tag.OrderAttribute];
        marks = access switch
        {
            null => marks,
            "0" => marks & ~OrderMarks.DirectAccess,
            "5" => marks | OrderMarks.DirectAccess,
            _ => fields.Invalid(Tag.DeaFlag, "must be 0 or 5", marks),
        };
        if (attributes is not null)
        {
            marks = (marks & OrderMarks.DirectAccess) | attributes switch
            {
                "2" => OrderMarks.LiquidityProvision,
                "4" => OrderMarks.Algorithmic,
                "2 4" or "4 2" => OrderMarks.LiquidityProvision | OrderMarks.Algorithmic,
                _ => fields.Invalid(Tag.OrderAttribute, "must be 2, 4 or both with a space between", OrderMarks.None),
            };
        }
        return access is null && attributes is null ? null : marks;
    }

    private static DetailsChange? ReadDetails(this FixFields fields, OrderMarks marks, bool hasCapacity = true)
    {
        Capacity? capacity = !hasCapacity ? null : fields[Tag.OrderCapacity] switch
        {
            null => null,
            "A" => Capacity.Agency,
            "P" => Capacity.Principal,
            "R" => Capacity.MatchedPrincipal,
            _ => fields.Invalid(Tag.OrderCapacity, "must be A, P or R", Capacity.Principal),
        };

        // Outside its group a short code would be lost from the order record without a word.
        foreach (int tag in (ReadOnlySpan<int>)[Tag.PartyId, Tag.PartyIdSource, Tag.PartyRole, Tag.PartyRoleQualifier])
        {
            if (fields[tag] is not null)
                fields.Invalid(tag, "must be inside the group NoPartyIDs (453)", 0);
        }
        var change = new DetailsChange(capacity, fields.ReadMarks(marks));
        for (int i = 1; i <= fields.Message.GroupCount(Tag.NoPartyIds); i++)
            change = fields.ReadParty(fields.Message.GetGroup(i, Tag.NoPartyIds), change);
        return change == NoChange ? null : change;
    }

    private static DetailsChange ReadParty(this FixFields fields, QuickFix.Group group, DetailsChange change)
    {
        if (!uint.TryParse(group.GetString(Tag.PartyId), NumberStyles.None, CultureInfo.InvariantCulture, out uint code))
            fields.Invalid(Tag.PartyId, "must be a short code from 0 to 4294967295", 0);
        if (FixFields.Get(group, Tag.PartyIdSource) is not (null or "P"))
            fields.Invalid(Tag.PartyIdSource, "must be P", 0);
        string? role = FixFields.Get(group, Tag.PartyRole);
        var party = new Party(code, FixFields.Get(group, Tag.PartyRoleQualifier) switch
        {
            null or "0" => PartyQualifier.None,
            "22" when role != "3" => PartyQualifier.Algorithm,
            "23" when role == "3" => PartyQualifier.Firm,
            "24" => PartyQualifier.Person,
            _ => fields.Invalid(Tag.PartyRoleQualifier, "must be 0, 24, or 23 for a client and 22 for a decision maker", PartyQualifier.None),
        });
        return role switch
        {
            null or "0" when party == new Party(0, PartyQualifier.None) => change,
            "3" when change.Client is null => change with { Client = party },
            "12" when change.Executor is null => change with { Executor = party },
            "122" when change.Decider is null => change with { Decider = party },
            _ => fields.Invalid(Tag.PartyRole, "must be 3, 12 or 122, and each at most once", change),
        };
    }
}
