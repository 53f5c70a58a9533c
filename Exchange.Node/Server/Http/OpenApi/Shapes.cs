using System.Text.Json.Nodes;

namespace Exchange.Node.Server.Http;

/// <summary>
/// The API's bodies as JSON Schema. A field is <c>name:type</c>, or a name alone for a string. A type is one of JSON's, <c>time</c>, <c>date</c>,
/// a shape's name or words with <c>|</c> between them. It may be in <c>[]</c> for a list, and end in <c>?</c> if it can be null.
/// </summary>
internal static class Shapes
{
    private const string Figures = "open:string? high:string? low:string? last:string? volume:integer turnover trades:integer";
    private const string Standing = "active|suspended|killed";

    private static readonly Dictionary<string, string> Named = new()
    {
        ["Error"] = "error",
        ["Action"] = "number:integer time:time who what reason state:done|pending|refused summary connections_cut:integer orders_cancelled:integer "
            + "trades_broken:integer awaiting:[string] finished:time? note:string? error:string?",
        ["Status"] = "time:time day:date phase calendar_warning:string? instruments:integer instruments_stopped:integer feeds:[Feed] rates:[Rate]",
        ["Token"] = "name role:viewer|operator",
        ["Feed"] = "feed last_heard:time quotes:integer",
        ["Rate"] = "currency per_euro:number",
        ["Instrument"] = "id:integer umtf description isin currency mic tick_name reference_price:number? adt:number? type collar:number? passive_collar:number? "
            + "max_quantity:integer? ric:string? venue_ric:string? group:string? aod:boolean mac:boolean status:active|halted|suspended|removed "
            + "ptm_levy:boolean? next_tick_name:string? open:string? close:string? auction_end:string?",
        ["Member"] = "member name lei stp:boolean flow consideration_limit:number? ccp suppress_self_clearing:boolean off_tick contacts:string? markets:string? "
            + $"lp:string? status:{Standing}",
        ["Session"] = "session member protocol cancel_on_disconnect:boolean max_messages_per_second:integer flow:string? allowed_addresses:string? copies:string? "
            + $"status:{Standing} member_status:{Standing} connected:boolean? node:string? open_orders:integer? requests_per_second:integer? throttled:boolean?",
        ["RestingOrder"] = "order book:continuous|aod|mac side:buy|sell price:number? leaves:integer shown:integer member:string? session:string?",
        ["Quote"] = "symbol:string? bid:number? ask:number? feed",
        ["Review"] = "trade:integer symbol:string? price:number quantity:integer buyer:string? seller:string? asked_by:string? traded:time opened:time",
        ["Alert"] = "kind severity:warning|critical subject text count:integer first:time last:time active:boolean",
        ["RefusedLogon"] = "protocol:fix|atp|replay session:string? address cause count:integer first:time last:time node",
        ["OrderHistory"] = "order member:string? session:string? symbol:string? book:string? side:string? steps_left_out:integer steps:[OrderStep]",
        ["OrderStep"] = "time:time event client_id:string? quantity:integer? price:number? leaves:integer? trade:integer? detail:string?",
        ["Scheme"] = "size:number spread:number time:number unknown_symbols:[string] exceptional:[Exemption]",
        ["Exemption"] = "scope:venue|member member:string? resumes:time?",
        ["Presence"] = "member umtf provider:boolean day_quoted:number day_obliged:number day_per_cent:number? month_quoted:number month_obliged:number "
            + "month_per_cent:number? passes:boolean? two_way_days:integer trading_days:integer deemed:boolean",
        ["Notice"] = "number:integer time:time kind:member|trading subject text",
        ["Node"] = "node roles status oldest:boolean instruments:integer? sessions:integer? supervisors:boolean? messages_per_second:integer?",
        ["Placement"] = "id:integer umtf:string? node books messages_per_second:integer",
        ["PricesTaken"] = "updates:integer was_silent:boolean",
        ["Market"] = "day:date instruments:[Summary]",
        ["Summary"] = "id:integer umtf description isin currency mic status phase:closed|continuous|mac-open|mac-locked bid:string? offer:string? statistics:Statistics",
        ["Statistics"] = Figures,
        ["Book"] = "day:date instrument:Summary bids:[Level] offers:[Level] trades:[Trade] aod:Indication? mac_delayed:ClosingBook?",
        ["Level"] = "price quantity:integer orders:integer",
        ["Trade"] = "id:integer time:time price quantity:integer kind mic flags:[BENC|PRIC|ALGO|CANC]",
        ["Indication"] = "time:time price quantity:integer",
        ["ClosingBook"] = "time:time price:string? buy_quantity:integer sell_quantity:integer bids:[integer] offers:[integer]",
        ["Ticket"] = "session symbol orders:[TicketOrder]",
        ["TicketOrder"] = "number:integer order:string? symbol side:buy|sell quantity:integer price state:pending|resting|filled|cancelled|rejected cause:string? "
            + "fills:[TicketFill]",
        ["TicketFill"] = "trade:integer quantity:integer price:string? broken:boolean",
        ["Bars"] = "day:date bars:[Bar]",
        ["Bar"] = $"minute:time {Figures}",
    };

    /// <summary>What each listing answers with.</summary>
    public static IReadOnlyDictionary<string, string> OfListings { get; } = new Dictionary<string, string>
    {
        ["status"] = "Status",
        ["whoami"] = "Token",
        ["instruments"] = "[Instrument]",
        ["members"] = "[Member]",
        ["sessions"] = "[Session]",
        ["book"] = "[RestingOrder]",
        ["quotes"] = "[Quote]",
        ["reviews"] = "[Review]",
        ["actions"] = "[Action]",
        ["alerts"] = "[Alert]",
        ["logons"] = "[RefusedLogon]",
        ["order"] = "OrderHistory",
        ["scheme"] = "Scheme",
        ["providers"] = "[Presence]",
        ["notices"] = "[Notice]",
        ["nodes"] = "[Node]",
        ["placement"] = "[Placement]",
    };

    public static JsonObject All() => new(Named.Select(shape => KeyValuePair.Create<string, JsonNode?>(shape.Key, Record(shape.Value))));

    /// <param name="required">The fields that are always there; without any named, all.</param>
    public static JsonObject Record(string fields, params string[] required)
    {
        var properties = new JsonObject(fields.Split(' ').Select(field => field.Split(':'))
            .Select(field => KeyValuePair.Create<string, JsonNode?>(field[0], Of(field.ElementAtOrDefault(1) ?? "string"))));
        return Record(properties, required.Length > 0 ? required : properties.Select(property => property.Key));
    }

    public static JsonObject Record(JsonObject properties, IEnumerable<string> required) =>
        new() { ["type"] = "object", ["properties"] = properties, ["required"] = Words(required) };

    public static JsonArray Words(params IEnumerable<string> words) => [.. words.Select(word => JsonValue.Create(word))];

    public static JsonObject Of(string type) => type switch
    {
        [.. var present, '?'] => new() { ["anyOf"] = new JsonArray(Of(present), Of("null")) },
        ['[', .. var item, ']'] => new() { ["type"] = "array", ["items"] = Of(item) },
        "time" or "date" => new() { ["type"] = "string", ["format"] = type == "time" ? "date-time" : type },
        "integer" => new() { ["type"] = type, ["format"] = "int64" },
        "string" or "number" or "boolean" or "object" or "null" => new() { ["type"] = type },
        _ when Named.ContainsKey(type) => new() { ["$ref"] = $"#/components/schemas/{type}" },
        _ when type.Contains('|', StringComparison.Ordinal) => new() { ["type"] = "string", ["enum"] = Words(type.Split('|')) },
        _ => throw new ArgumentOutOfRangeException(nameof(type), type, null),
    };
}
