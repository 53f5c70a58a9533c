using System.Net;
using System.Net.Http.Headers;
using System.Text;
using System.Text.Json;

namespace Exchange.Tests.BadInput;

public sealed class HttpFuzzTests : FuzzedVenue
{
    // None of them names B or GAMMd. Fields are name=value, with commas between them.
    private static readonly (string Path, string Fields)[] Actions =
    [
        ("kill", "member=C,session=C-FIX"), ("reinstate", "member=C"), ("halt", "symbol=ALPHp,since=09:10:00,notice=Words"), ("resume", "symbol=ALPHp"),
        ("reset-reference", "symbol=ALPHp,price=10.5"), ("set-collars", "group=small,collar=5,passive_collar=20"), ("set-rate", "currency=NOK,per_euro=11.25"),
        ("delete-order", "order=1000000000001"), ("request-break", "trade=9999,member=A"), ("grant-provider", "member=A,symbol=ALPHp"),
        ("exceptional", "state=on,member=A"), ("set-scheme", "size=5000,spread=0.25,time=80"), ("publish-notice", "kind=member,subject=Test,text=Words"),
        ("admit-instrument", "id=9,umtf=NEWp,description=New,isin=FRDEMO000015,currency=EUR,mic=XPAR,adnt=700,reference_price=3,adt=5000,ric=NEW.PA"),
        ("change-instrument", "symbol=DELTo,reference_price=130,adt=9000,collar=8,passive_collar=30,max_quantity=1000,tick_name=FESE1,group=small,aod=off"),
        ("change-member", "member=A,consideration_limit=5000,stp=on,markets=XPAR,lp=ALPHp,contacts=Desk,ccp=LCH"),
        ("change-session", "session=C-FIX,max_messages_per_second=10,allowed_addresses=127.0.0.0/8,cancel_on_disconnect=off"),
        ("upload-short-codes", @"member=A,file=short_code;type;long_code;valid_from;valid_to\n7;ALGO;x;2026-03-02;2026-04-01\n8;PERSON;FR123;2026-01-01;"),
    ];

    private static readonly string[] Prices =
    [
        """[{"symbol":"ALPHp","bid":9.99,"ask":10.01},{"symbol":"DELTo","auction":"134.5","indicative":1.3e2}]""",
        "{\"symbol\":\"ALPHp\",\"bid\":null,\"ask\":10}\n{\"symbol\":\"BETAl\",\"closing_auction\":\"delayed\",\"close\":210}",
    ];

    private static readonly string[] Queries =
        ["admin/book?symbol=ALPHp&limit=5", "admin/actions?number=1&limit=5", "admin/order?order=1000000000001", "admin/providers?member=A&symbol=ALPHp", "notices?before=3&limit=2"];

    private readonly Fuzzer _fuzzer = new("null", "true", "[]", "{}", new string('[', 200), @"\ud800", @"\u0000", @"\n", "0001-01-01", "9999-12-31", "24:00:00", "23:59:59.9999999", "::/0");

    [Fact]
    public async Task A_mutated_body_or_query_is_acted_on_or_refused_with_a_cause()
    {
        await StartAsync();
        using var http = Loopback.Http(Venue.Node.Http);
        http.DefaultRequestHeaders.Authorization = new AuthenticationHeaderValue("Bearer", Venue.Node.OperatorToken);
        var statuses = new HashSet<HttpStatusCode>();

        await Fuzzer.CheckAsync(300, Mutated, async request =>
        {
            using var content = new ByteArrayContent(Encoding.Latin1.GetBytes(request.Body ?? ""));
            using var response = await (request.Body is null ? http.GetAsync(request.Path) : http.PostAsync(request.Path, content));
            string answer = await response.Content.ReadAsStringAsync();
            Assert.True((int)response.StatusCode is 200 or 202 or 400 or 404 or 409, $"{response.StatusCode}: {answer}");
            if (!response.IsSuccessStatusCode)
                Assert.InRange(JsonElement.Parse(answer).GetProperty("error").GetString().Length, 10, 16_000);
            statuses.Add(response.StatusCode);
            await AfterInputAsync();
        });

        Assert.Superset(new HashSet<HttpStatusCode> { HttpStatusCode.OK, HttpStatusCode.BadRequest, HttpStatusCode.NotFound }, statuses);
        await ExpectSoundAsync();
    }

    private (string Path, string Body) Mutated()
    {
        if (_fuzzer.OneIn(5))
            return ("primary", _fuzzer.Text(Prices, ','));
        if (_fuzzer.OneIn(8))
        {
            string[] address = _fuzzer.Pick(Queries).Split('?');
            string query = _fuzzer.Text([address[1]], '&');
            return ($"{address[0]}?{Uri.EscapeDataString(query[..Math.Min(query.Length, 1_200)]).Replace("%3D", "=").Replace("%26", "&")}", null);
        }
        var (verb, fields) = _fuzzer.Pick(Actions);
        string json = $"\"{fields.Replace("=", "\":\"").Replace(",", "\",\"")}\"".Replace("\":\"", "\" : \"");
        return ($"admin/{verb}", $"{{\"reason\":\"Drill\",{_fuzzer.Text([json], ',')}}}");
    }
}
