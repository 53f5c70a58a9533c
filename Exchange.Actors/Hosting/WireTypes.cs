using System.Reflection;
using Exchange.Actors.Books;
using Exchange.Actors.Durability;
using Exchange.Actors.Intake;
using Exchange.Actors.Journal;
using Exchange.Actors.MarketData;
using Exchange.Actors.Sessions;
using Exchange.Actors.Sessions.Atp;
using Exchange.Actors.Sessions.Fix;
using Exchange.Actors.Supervisors;
using Exchange.Actors.Telemetry;

namespace Exchange.Actors.Hosting;

/// <summary>Our types that may cross between nodes. Each travels as its place in <see cref="All"/>, so it can be renamed or moved freely.</summary>
internal static class WireTypes
{
    // Stored records, and whatever a message holds in a field of a named type, need no entry.
    private static readonly Type[] Messages =
    [
        typeof(Envelope), typeof(Wake), typeof(WakeAll), typeof(GetProgress), typeof(Progress), typeof(GetMark), typeof(Mark), typeof(Done),
        typeof(Declined), typeof(SessionWanted), typeof(DamagedOnNode), typeof(Drain), typeof(GetLoad), typeof(NodeLoad),
        typeof(GetBook), typeof(BookView),
        typeof(Connect), typeof(LogonRefused), typeof(Inbound), typeof(Credit), typeof(Outbound), typeof(FixResend), typeof(AtpResend),
        typeof(GetConnection), typeof(GetListings), typeof(Listings), typeof(GetLogins), typeof(Logins), typeof(GetMembers), typeof(MemberStates),
        typeof(FileCalendar), typeof(FileInstruments), typeof(FileMembers), typeof(FilesHeld), typeof(GetHoldState), typeof(HoldState),
        typeof(RenewOffer),
        typeof(GetBooksInUse), typeof(BooksInUse), typeof(GetInstruments), typeof(InstrumentStates), typeof(GetInstrumentTotals),
        typeof(InstrumentTotals), typeof(GetPhase), typeof(GetSelfTradesPrevented), typeof(SelfTradesPrevented),
        typeof(GetConditions), typeof(ConditionsSince), typeof(GetScheme), typeof(SchemeState), typeof(GetPresence), typeof(PresenceNow),
        typeof(Act), typeof(GetActions), typeof(ActionRecords), typeof(GetOpenReviews), typeof(OpenReviews), typeof(GetNoticesAfter),
        typeof(NoticesAfter), typeof(PublicNotice),
        typeof(FeedPrices), typeof(PricesTaken), typeof(GetPrimaryQuotes), typeof(PrimaryQuotes), typeof(GetFeeds), typeof(FeedStates),
        typeof(GetQuotesCarried),
        typeof(GetReplay), typeof(FeedReplay), typeof(ReplayRefused), typeof(GetMarket), typeof(MarketSummaries), typeof(GetPublicBook),
        typeof(PublicBook), typeof(GetBars), typeof(MinuteBars),
        typeof(GetAlerts), typeof(NodeAlerts), typeof(GetSessions), typeof(NodeSessions), typeof(GetRefusedLogons), typeof(NodeRefusedLogons),
        typeof(GetRatioSuspects), typeof(RatioSuspects), typeof(GetRatioParts), typeof(RatioParts),
    ];

    /// <summary>The messages, the stored records and all that they hold, arrays included, in an order that no type's name affects.</summary>
    public static IReadOnlyList<Type> All { get; } = Reach([.. Messages, .. Records.Types.OrderBy(stored => stored.Key).Select(stored => stored.Value)]);

    /// <summary>In the order in which Hyperion writes them.</summary>
    public static IEnumerable<FieldInfo> FieldsOf(Type type) => type.GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)
        .OrderBy(field => field.Name, StringComparer.Ordinal);

    public static List<Type> Reach(IEnumerable<Type> roots)
    {
        var (found, seen) = (new List<Type>(), new HashSet<Type>());
        void Add(Type type)
        {
            type = Nullable.GetUnderlyingType(type) ?? type;
            if (!IsOurs(type) || !seen.Add(type))
                return;
            found.Add(type);
            foreach (var part in type.IsArray ? [type.GetElementType()!] : FieldsOf(type).Select(field => field.FieldType))
                Add(part);
        }

        foreach (var root in roots)
            Add(root);
        return found;
    }

    private static bool IsOurs(Type type) => type.IsArray
        ? IsOurs(Nullable.GetUnderlyingType(type.GetElementType()!) ?? type.GetElementType()!)
        : type.Assembly != typeof(object).Assembly;
}
