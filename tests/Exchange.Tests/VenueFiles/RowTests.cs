using Exchange.Actors.Matching;
using Exchange.Actors.Sessions;
using Exchange.Node.VenueFiles;

namespace Exchange.Tests.VenueFiles;

[Trait(Tier.Name, Tier.Fast)]
public sealed class RowTests
{
    private const string Share = "id=1|umtf=ALPHp|description=Alpha|isin=US0378331005|currency=EUR|mic=XPAR|tick_name=FESE1";
    private const string Firm = "member=A|name=Firm|lei=213800KUD8LAJWSQ9D15";
    private const string Session = "session=A-1|member=A|protocol=fix|password=secret";

    private readonly Node.VenueFiles.Faults faults = new();

    [Fact]
    public void Blank_optional_values_take_the_defaults_of_the_records()
    {
        Assert.Equal(
            new Instrument(new InstrumentId(1), "ALPHp", "Alpha", "US0378331005", "EUR", "XPAR", TickTables.Find("FESE1")),
            InstrumentRow.Parse(RowOf(Share), TickTables.Find));
        Assert.Equal(new Member("A", "Firm", "213800KUD8LAJWSQ9D15"), MemberRow.Parse(RowOf(Firm)));
        Assert.Equal(new MemberSession("A-1", "A", SessionProtocol.Fix, "secret"), SessionRow.Parse(RowOf(Session)));
    }

    [Fact]
    public void Optional_values_are_read()
    {
        Assert.Equal(
            new Instrument(
                new InstrumentId(65535), "ALPHp", "Alpha", "US0378331005", "GBX", "XLON", TickTables.Find("FESE1"), new Price(123_400), new Euros(50),
                InstrumentType.Etf, new Percent(750), new Percent(750), new Quantity(uint.MaxValue), "ALPH.L", "ALPHl.EX"),
            InstrumentRow.Parse(
                RowOf(Share, "id=65535|currency=GBx|mic=xlon|reference_price=1.234|adt=0.5|type=ETF|collar=7.5 %|passive_collar=7.5"
                    + "|max_quantity=4294967295|ric=ALPH.L|venue_ric=ALPHl.EX"),
                TickTables.Find));
        Assert.Equal(
            new Member("A", "Firm", "213800KUD8LAJWSQ9D15", true, Flow.Proprietary, Euros.Whole(1_000_000), "LCH"),
            MemberRow.Parse(RowOf(Firm, "stp=YES|flow=Proprietary|consideration_limit=1,000,000|ccp=LCH")));
        Assert.Equal(
            new MemberSession("A-1", "A", SessionProtocol.DropCopy, "secret", false, 1_000_000_000, Flow.Client),
            SessionRow.Parse(RowOf(Session, "protocol=Drop Copy|cancel_on_disconnect=False|max_messages_per_second=1000000000|flow=client")));
    }

    [Theory]
    [InlineData("tick_name=|adnt=79.99", "ADNT_10_80")]
    [InlineData("tick_name=|adnt=80", "ADNT_80_600")]
    [InlineData("tick_name=|type=etf", "ADNT_9000+")]
    [InlineData("tick_name=fese2|adnt=80", "FESE2")]
    public void Named_table_comes_first_and_then_the_liquidity_band(string cells, string table) =>
        Assert.Equal(table, InstrumentRow.Parse(RowOf(Share, cells), TickTables.Find).Ticks.Name);

    [Theory]
    [InlineData("id=0", "id: '0' is not a whole number from 1 to 65535")]
    [InlineData("id=65536", "id: '65536' is not a whole number from 1 to 65535")]
    [InlineData("umtf=", "umtf: a value is required")]
    [InlineData("umtf=ALPHABp", "umtf: 'ALPHABp' is longer than 6 characters")]
    [InlineData("umtf=ÅLPHp", "umtf: 'ÅLPHp' holds a character that is not printable ASCII")]
    [InlineData("description=a\nb", @"description: 'a\u000Ab' holds a line break or another control character")]
    [InlineData("isin=US0378331003", "isin: 'US0378331003' fails the ISIN check digit")]
    [InlineData("isin=US037833100", "isin: 'US037833100' is not an ISIN: two letters, nine letters or digits, and a check digit")]
    [InlineData("currency=EURO", "currency: 'EURO' is not a currency code: three letters")]
    [InlineData("currency=GBp", "currency: 'GBp' may mean a hundredth of the currency; write the code in capitals, and GBX for pence")]
    [InlineData("mic=PAR", "mic: 'PAR' is not a MIC: four letters or digits")]
    [InlineData("tick_name=FOO", "tick_name: 'FOO' is not a tick table")]
    [InlineData("tick_name=", "tick_name: a share needs a tick_name or an adnt")]
    [InlineData("tick_name=|adnt=-1", "adnt: '-1' is not a number of trades from 0 to 1000000000, with at most six decimals")]
    [InlineData("reference_price=1.000001", "reference_price: '1.000001' is not a price above 0 and below 10000000000, with at most five decimals")]
    [InlineData("adt=800.000", "adt: '800.000' is ambiguous: the point may mark thousands or decimals; write the number without it")]
    [InlineData("adt=1.2E+11", "adt: '1.2E+11' has an exponent that hides digits, which a spreadsheet may have rounded away; write it in full")]
    [InlineData("type=bond", "type: 'bond' is not share or etf")]
    [InlineData("collar=20|passive_collar=15", "collar: '20' is wider than the passive collar of 15")]
    public void Bad_instrument_is_refused_with_the_cause(string cells, string fault) =>
        AssertRefused(InstrumentRow.Parse(RowOf(Share, cells), TickTables.Find), fault);

    [Theory]
    [InlineData("member=A B", "member: 'A B' is not 1 to 16 letters, digits, hyphens, underscores or points")]
    [InlineData("member=ABCDEFGHIJKLMNOPQ", "member: 'ABCDEFGHIJKLMNOPQ' is not 1 to 16 letters, digits, hyphens, underscores or points")]
    [InlineData("member=..", "member: '..' is only points, which paths and URLs take for a folder")]
    [InlineData("lei=213800KUD8LAJWSQ9D16", "lei: '213800KUD8LAJWSQ9D16' fails the LEI check digits")]
    [InlineData("lei=213800", "lei: '213800' is not an LEI: 18 letters or digits, and two check digits")]
    [InlineData("flow=house", "flow: 'house' is not client or proprietary")]
    [InlineData("consideration_limit=0", "consideration_limit: '0' would refuse every order; leave it blank for the default of 20000000")]
    [InlineData("ccp=Zürich", "ccp: 'Zürich' holds a character that is not printable ASCII")]
    public void Bad_member_is_refused_with_the_cause(string cells, string fault) => AssertRefused(MemberRow.Parse(RowOf(Firm, cells)), fault);

    [Theory]
    [InlineData("protocol=atp|cancel_on_disconnect=off", "cancel_on_disconnect: it cannot be off for an ATP session")]
    [InlineData("protocol=scenario", "protocol: the value is not fix, atp, drop-copy or replay")]
    [InlineData("password= ", "password: a value is required")]
    [InlineData("password=sécret", "password: the value holds a character that is not printable ASCII")]
    [InlineData("protocol=atp|password=12345678901234567", "password: the value is longer than 16 characters")]
    [InlineData("protocol=replay|password=12345678901", "password: the value is longer than 10 characters")]
    [InlineData("protocol=replay|session=ELEVEN-LONG|password=p", "session: the value is longer than the 10 characters of a replay login")]
    [InlineData("password=pbkdf2-sha256$1$x", "password: the value starts like a hash but is not pbkdf2-sha256$ITERATIONS$SALT$HASH")]
    [InlineData("max_messages_per_second=0", "max_messages_per_second: the value is not a whole number from 1 to 1000000000")]
    public void Bad_session_is_refused_without_quoting_it(string cells, string fault) => AssertRefused(SessionRow.Parse(RowOf(Session, cells)), fault);

    [Fact]
    public void Password_is_at_most_64_characters_unless_hashed()
    {
        string longest = new('x', 64), hash = Passwords.Hash("secret", new byte[16]);

        Assert.Equal(longest, SessionRow.Parse(RowOf(Session, $"password={longest}")).Password);
        Assert.Equal(hash, SessionRow.Parse(RowOf(Session, $"protocol=atp|password={hash}")).Password);
        AssertRefused(SessionRow.Parse(RowOf(Session, $"password={longest}x")), "password: the value is longer than 64 characters");
    }

    private CsvRow RowOf(params string[] layers)
    {
        var cells = new Dictionary<string, string>();
        foreach (string[] pair in layers.SelectMany(layer => layer.Split('|')).Select(pair => pair.Split('=', 2)))
            cells[pair[0]] = pair[1];
        return new CsvRow(cells, new Place("request"), faults);
    }

    private void AssertRefused(object parsed, string fault)
    {
        Assert.Null(parsed);
        Assert.Equal([$"request: column {fault}"], faults.Lines);
    }
}
