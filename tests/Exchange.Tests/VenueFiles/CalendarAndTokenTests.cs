using static Exchange.Tests.VenueFiles.EditedVenue;

namespace Exchange.Tests.VenueFiles;

[Trait(Tier.Name, Tier.Fast)]
public sealed class CalendarAndTokenTests
{
    private const string Calendar = "mic,date,open,close,auction_end,type,closed\n";
    private const string Tokens = "name,role,token\n";
    private const string Secret = "0123456789abcdef";

    [Fact]
    public void A_calendar_gives_usual_hours_half_days_and_holidays() => Assert.Equal(
        [
            new CalendarEntry("XPAR", null, new DayHours(new(7, 15), new(18, 25), new(18, 30))),
            new CalendarEntry("XPAR", new DateOnly(2026, 12, 24), new DayHours(new(9, 0), new(14, 0), new(14, 10, 30)), InstrumentType.Etf),
            new CalendarEntry("XPAR", new DateOnly(2026, 12, 24), null),
        ],
        Load(("calendar.csv", Calendar + "xpar,,7:15,18:25,,,\nXPAR,2026-12-24,09:00,2:00 PM,14:10:30,etf,no\nXPAR,2026-12-24,,,,,yes")).Calendar);

    [Theory]
    [InlineData("24/12/2026")]
    [InlineData("12/24/2026")]
    [InlineData("24.12.2026")]
    [InlineData("24-Dec-2026")]
    [InlineData("20261224")]
    [InlineData("2026-12-24 00:00:00")]
    public void A_date_may_be_in_any_form_that_has_one_reading(string date) =>
        Assert.Equal(new DateOnly(2026, 12, 24), Load(("calendar.csv", $"{Calendar}XPAR,{date},,,,,yes")).Calendar.Single().Date);

    [Theory]
    [InlineData("XPAR,01/05/2026,,,,,yes", "2: column date: '01/05/2026' may be 2026-05-01 or 2026-01-05; write it in that form")]
    [InlineData("XPAR,2026-02-30,,,,,yes", "2: column date: '2026-02-30' is not a date from 2000 to 2999, such as 2026-12-24")]
    [InlineData("XPAR,,,,,,yes", "2: column date: a closed day needs its date")]
    [InlineData("XPAR,2026-05-04,9:00,,,,yes", "2: column open: '9:00' is given for a closed day; leave it blank")]
    [InlineData("XPAR,2026-05-04,9:00,,,,", "2: column close: a time is required, unless closed is yes")]
    [InlineData("XPAR,,07:14,17:00,,,", "2: column open: '07:14' is not between 07:15 and 18:30, venue time")]
    [InlineData("XPAR,,9,17:00,,,", "2: column open: '9' is not a time of day, such as 17:30 or 09:10:00")]
    [InlineData("XPAR,,10:00,10:00,,,", "2: column close: '10:00' is not after the open")]
    [InlineData("XPAR,,09:00,17:00,17:00,,", "2: column auction_end: '17:00' is not after the close")]
    [InlineData("XPAR,,09:00,18:26,,,", "2: column close: '18:26' leaves no time for the closing auction before 18:30")]
    [InlineData("XPAR,2026-12-24,,,,,yes\nxpar,24.12.2026,9:00,12:00,,,", "3: column mic: 'xpar' already has hours for this date and type on line 2")]
    public void A_calendar_fault_names_its_cell(string rows, string fault) => Assert.Equal([$"calendar.csv:{fault}"], FaultsOf(("calendar.csv", Calendar + rows)));

    [Fact]
    public void A_members_market_or_symbol_that_no_instrument_has_gets_a_warning() => Assert.Equal(
        [
            "members.csv:2: column markets: no instrument in instruments.csv has the market XPRA",
            "members.csv:2: column lp: no instrument in instruments.csv has the symbol BETAL or NONEp",
        ],
        WarningsOf(
            ("members.csv", "member,name,lei,markets,lp\nA,A,TEST0000000000000A32,xlon XPRA,ALPHp; BETAL NONEp"),
            ("sessions.csv", "session,member,protocol,password\nS,A,fix,secret")));

    [Fact]
    public void A_calendar_for_a_market_that_is_not_listed_gets_one_warning() => Assert.Equal(
        ["calendar.csv:2: column mic: no instrument in instruments.csv is listed on XPRA"],
        WarningsOf(("calendar.csv", Calendar + "XPRA,2026-05-04,,,,,yes\nXPRA,2026-05-05,,,,,yes")));

    [Theory]
    [InlineData("ann,viewer,too-short", "2: column token: the value is not 16 to 256 printable ASCII characters without spaces")]
    [InlineData("ann,viewer,sha256$0123456789abcdef", "2: column token: the value starts like a hash but is not sha256$ and 64 hexadecimal digits")]
    [InlineData($"ann,{Secret},{Secret}", "2: column role: the value is not viewer, operator or price-feed")]
    [InlineData($"Admin,viewer,{Secret}", "2: column name: admin is the name of the node's own token; choose another")]
    [InlineData($"ann,viewer,{Secret}\nANN,viewer,{Secret}x", "3: column name: the value is already the name on line 2")]
    [InlineData($"ann,viewer,{Secret}\nbob,operator,sha256$9f9f5111f7b27a781f1f1ddde5ebc2dd2b796bfc7365c9c28b548e564176929f",
        "3: column token: the value is already the token on line 2")]
    public void A_token_fault_quotes_nothing(string rows, string fault) => Assert.Equal([$"tokens.csv:{fault}"], FaultsOf(("tokens.csv", Tokens + rows)));

    [Fact]
    public void Members_and_instruments_take_the_columns_of_auctions_clearing_and_control()
    {
        const string Members = "member,name,lei,suppress_self_clearing,off_tick,contacts,markets\nA,A,TEST0000000000000A32,yes,cancel,Ann Lee; Bo Ek,";
        var venue = Load(
            ("members.csv", Members + "xpar;XLON"),
            ("sessions.csv", "session,member,protocol,password"),
            ("instruments.csv", "id,umtf,description,isin,currency,mic,adnt,aod,mac,group\n1,ALPHp,Alpha,FRTEST000016,EUR,XPAR,9000,off,no,Small caps"));

        Assert.Equal(
            new Member("A", "A", "TEST0000000000000A32", SuppressSelfClearing: true, CancelOffTick: true, Contacts: "Ann Lee; Bo Ek", Markets: "XPAR XLON"),
            venue.Members.Single());
        Assert.Equal((false, false, "Small caps"), venue.Instruments.Select(instrument => (instrument.HasAod, instrument.HasMac, instrument.Group)).Single());
        Assert.Contains("members.csv:2: column markets: 'Paris' is not a list of MICs, such as XPAR XLON", FaultsOf(("members.csv", Members + "Paris")));
    }
}
