using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Exchange.Actors.Sessions;
using Exchange.Node.Server.Admin;

namespace Exchange.Node.Server.Http;

/// <summary>A feed handler's updates as a JSON array or JSON Lines. A batch is taken whole or not at all.</summary>
internal sealed class PrimaryBatch
{
    public const int MaxBytes = 1 << 20;
    public const int MaxUpdates = 10_000;

    // A number in exponent form is kept short enough that System.Decimal never rounds it.
    private const int MaxExponentFormLength = 24;

    private static readonly string[] Names = ["symbol", "bid", "ask", "auction", "closing_auction", "indicative", "close"];
    private static readonly string[] ClosingWords = ["scheduled", "delayed", "extended", "cancelled"];

    private readonly List<string> _faults = [];
    private Dictionary<string, string?> _fields = [];
    private (int Line, int? Item) _place = (1, null);

    private PrimaryBatch()
    {
    }

    /// <exception cref="ApiException">Names the line and field of each fault.</exception>
    public static PrimaryUpdate[] Read(ReadOnlySpan<byte> json, VenueDirectory directory) =>
        new PrimaryBatch().ReadAll(json.StartsWith("\uFEFF"u8) ? json[3..] : json, directory);

    public static string Write(IEnumerable<(string Symbol, PrimaryUpdate Update)> updates) => new JsonArray([.. updates.Select(ToJson)]).ToJsonString();

    private static JsonObject ToJson((string Symbol, PrimaryUpdate Update) named)
    {
        var (json, update) = (new JsonObject { ["symbol"] = named.Symbol }, named.Update);
        if (update.Quote is { } quote)
            (json["bid"], json["ask"]) = (quote.Bid?.ToDecimal(), quote.Ask?.ToDecimal());
        if (update.ClosingAuction is { } status)
            json["closing_auction"] = ClosingWords[(int)status];
        (string Name, Price? Price)[] prices = [("auction", update.Auction), ("indicative", update.Indicative), ("close", update.Close)];
        foreach (var (name, price) in prices.Where(each => each.Price is not null))
            json[name] = price?.ToDecimal();
        return json;
    }

    private PrimaryUpdate[] ReadAll(ReadOnlySpan<byte> json, VenueDirectory directory)
    {
        var updates = new List<PrimaryUpdate>();
        var reader = new Utf8JsonReader(json, new JsonReaderOptions { AllowMultipleValues = true });
        try
        {
            for (int counted = 0; reader.Read();)
            {
                if (reader is { CurrentDepth: 0, TokenType: JsonTokenType.StartArray or JsonTokenType.EndArray })
                {
                    _place.Item = reader.TokenType == JsonTokenType.StartArray ? 0 : null;
                    continue;
                }
                if (updates.Count == MaxUpdates)
                    throw ApiException.BadInput($"A batch holds at most {MaxUpdates} updates.");
                _place = (_place.Line + json[counted..(int)reader.TokenStartIndex].Count((byte)'\n'), _place.Item + 1);
                counted = (int)reader.TokenStartIndex;
                updates.Add(ReadOne(JsonElement.ParseValue(ref reader), directory));
            }
        }
        catch (JsonException failure)
        {
            _faults.Add($"line {failure.LineNumber + 1}: this is not JSON, at byte {failure.BytePositionInLine + 1}");
        }
        return _faults.Count == 0 ? [.. updates] : throw ApiException.BadInput(_faults);
    }

    private PrimaryUpdate ReadOne(JsonElement json, VenueDirectory directory)
    {
        if (json.ValueKind != JsonValueKind.Object)
        {
            Fault("the update", "is not an object");
            return new PrimaryUpdate(default);
        }

        _fields = FlatJson.Fields(json, Fault);
        foreach (string unknown in _fields.Keys.Except(Names))
            Fault(Printable.Short(unknown), $"is not one of {string.Join(", ", Names)}");
        string? symbol = _fields.GetValueOrDefault("symbol"), closing = _fields.GetValueOrDefault("closing_auction");
        var listing = directory.FindBySymbol(symbol ?? "");
        if (listing is null)
            Fault("symbol", symbol is null ? "is required" : $"'{Printable.Short(symbol)}' is not an instrument here");
        bool quotes = _fields.ContainsKey("bid");
        if (quotes != _fields.ContainsKey("ask"))
            Fault(quotes ? "ask" : "bid", "is required, as a quote gives both sides; use null for one that is missing");
        int status = Array.IndexOf(ClosingWords, closing);
        if (closing is not null && status < 0)
            Fault("closing_auction", $"'{Printable.Short(closing)}' is not one of {string.Join(", ", ClosingWords)}");
        return new PrimaryUpdate(
            listing?.Id ?? default, quotes ? new Quote(PriceOf("bid"), PriceOf("ask")) : null,
            PriceOf("auction"), status < 0 ? null : (ClosingStatus)status, PriceOf("indicative"), PriceOf("close"));
    }

    private Price? PriceOf(string name)
    {
        if (_fields.GetValueOrDefault(name) is not { } text)
            return null;
        if (Price.TryParse(text, out var price) || Price.TryParse(WithoutExponent(text), out price))
            return price;
        Fault(name, $"'{Printable.Short(text)}' is not a price above 0 and below 10000000000, with at most five decimals");
        return null;
    }

    private static string WithoutExponent(string text) =>
        text.Length <= MaxExponentFormLength
            && decimal.TryParse(text, NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent, CultureInfo.InvariantCulture, out decimal number)
            ? number.ToString(CultureInfo.InvariantCulture)
            : text;

    private void Fault(string field, string cause) => _faults.Add($"line {_place.Line}{(_place.Item is { } item ? $", item {item}" : "")}: {field} {cause}");
}
