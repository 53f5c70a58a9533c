using System.Net.Http.Headers;
using System.Text.Json;

namespace Exchange.Tests.Actors.Journal;

/// <summary>What a venue shows its operators and the public, as one line for each value.</summary>
internal static class ShownState
{
    private static readonly string[] Listings = ["instruments", "members", "sessions", "status", "quotes", "reviews", "actions", "scheme", "providers", "notices"];
    private static readonly string[] OfInstrument = ["admin/book", "market/book", "market/bars"];

    // These tell of the running process, or are worded anew each time.
    private static readonly string[] NotStored = ["connected", "node", "requests_per_second", "throttled", "summary", "calendar_warning"];

    public static async Task<string[]> ReadAsync(TestNode venue)
    {
        await venue.SettleAsync();
        using var http = Loopback.Http(venue.Node.Http);
        http.DefaultRequestHeaders.Authorization = new AuthenticationHeaderValue("Bearer", venue.Node.OperatorToken);
        async Task<JsonElement> GetAsync(string path) => JsonElement.Parse(await http.GetStringAsync(new Uri(path, UriKind.Relative)));

        var symbols = (await GetAsync("admin/instruments")).EnumerateArray().Select(instrument => instrument.GetProperty("umtf").GetString());
        var lines = new List<string>();
        foreach (string path in Listings.Select(name => $"admin/{name}").Concat(symbols.SelectMany(symbol => OfInstrument.Select(view => $"{view}?symbol={symbol}"))))
            lines.AddRange(Lines(path, await GetAsync(path)));
        return [.. lines];
    }

    private static IEnumerable<string> Lines(string path, JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Object => value.EnumerateObject().Where(field => !NotStored.Contains(field.Name)).SelectMany(field => Lines($"{path}.{field.Name}", field.Value)),
        JsonValueKind.Array => value.EnumerateArray().SelectMany((item, index) => Lines($"{path}[{index}]", item)).Prepend($"{path} has {value.GetArrayLength()}"),
        _ => [$"{path} = {value.GetRawText()}"],
    };
}
