using static Exchange.Tests.VenueFiles.EditedVenue;

namespace Exchange.Tests.VenueFiles;

[Trait(Tier.Name, Tier.Fast)]
public sealed class VenueFolderTests
{
    private const string OneShare = "id,umtf,description,isin,currency,mic,tick_name\n1,ALPHp,Alpha,FRTEST000016,EUR,XPAR,";

    [Fact]
    public void Test_venue_loads_without_warnings()
    {
        var venue = Load();

        Assert.Equal(["ALPHp", "BETAl", "GAMMd", "DELTo", "FLOWp"], venue.Instruments.Select(instrument => instrument.Umtf));
        Assert.Equal(new Member("C", "Test Member C", "TEST0000000000000C26", true, Flow.Proprietary, Euros.Whole(1_000_000)), venue.Members[2]);
        Assert.Equal(new MemberSession("A-FIX", "A", SessionProtocol.Fix, "test-a", false, 1_000_000), venue.Sessions[0]);
        Assert.Empty(WarningsOf());
    }

    [Fact]
    public void Faults_between_rows_and_files_are_all_listed_even_where_a_row_has_others() => Assert.Equal(
        [
            "fx.csv:2: column currency: 'EUR' takes no rate, as all rates are for one euro; remove the row",
            "fx.csv:3: column currency: 'GBX' takes no rate of its own; give GBP in pounds per euro, and pence follow from it",
            "fx.csv:5: column currency: 'chf' is already the currency on line 4",
            "instruments.csv:3: column tick_name: 'FOO' is not a tick table",
            "instruments.csv:3: column id: '01' is already the id on line 2",
            "instruments.csv:3: column umtf: 'ALPHp' is already the umtf on line 2",
            "instruments.csv:3: column venue_ric: 'A.PA' is already the ric on line 2",
            "instruments.csv:3: column isin: 'FRTEST000016' is already listed in EUR on XPAR on line 2",
            "instruments.csv:4: column currency: 'GBX' needs a rate for GBP in fx.csv",
            "members.csv:2: column lei: 'TEST0000000000000A33' fails the LEI check digits",
            "members.csv:3: column member: 'a' is already the member on line 2",
            "sessions.csv:3: column session: the value is already the session on line 2",
            "sessions.csv:3: column member: the value is not a member in members.csv",
        ],
        FaultsOf(
            ("fx.csv", "currency,per_euro\nEUR,1\nGBX,85\nCHF,0.95\nchf,0.96"),
            ("instruments.csv", """
                id,umtf,description,isin,currency,mic,tick_name,ric,venue_ric
                1,ALPHp,Alpha,FRTEST000016,EUR,XPAR,FESE1,A.PA,
                01,ALPHp,Alpha,FRTEST000016,EUR,XPAR,FOO,,A.PA
                3,ALPHP,Alpha,FRTEST000016,GBX,XPAR,FESE1,,
                """),
            ("members.csv", "member,name,lei\nA,Firm,TEST0000000000000A33\na,Firm,TEST0000000000000A32"),
            ("sessions.csv", "session,member,protocol,password\nS,A,fix,secret\nS,Z,fix,secret")));

    [Fact]
    public void Missing_files_are_listed_together() => Assert.Equal(
        ["instruments.csv: there is no such file", "members.csv: there is no such file"], FaultsOf(("instruments.csv", null), ("members.csv", null)));

    [Fact]
    public void Rates_are_needed_only_beyond_the_euro()
    {
        Assert.Empty(Load(("fx.csv", null), ("instruments.csv", OneShare + "FESE1")).Rates);
        Assert.Equal(
            [
                "instruments.csv:3: column currency: 'GBX' needs a rate for GBP in fx.csv",
                "instruments.csv:5: column currency: 'NOK' needs a rate for NOK in fx.csv",
            ],
            FaultsOf(("fx.csv", null)));
    }

    [Fact]
    public void Password_in_the_wrong_place_is_not_shown()
    {
        Assert.Equal(
            ["sessions.csv:2: column password: a value is required", "sessions.csv:2: column protocol: the value is not fix, atp, drop-copy or replay"],
            FaultsOf(("sessions.csv", "session,member,protocol,password\nS,A,secret")));
        Assert.Equal(["sessions.csv:1: column 5: not a known column, so it is ignored"], WarningsOf(("sessions.csv", "session,member,protocol,password,secret\nS,A,fix,p,")));
    }

    [Fact]
    public void Instrument_can_use_a_table_of_the_operators_own()
    {
        var venue = Load(("instruments.csv", OneShare + "mine"), ("ticks.csv", "table_id\tname\tprice\ttick\n7\tMINE\t0\t0.001\n7\tMINE\t10.000\t0.05\n"));

        Assert.Equal(
            new TickTable("MINE", [new TickBand(default, Price.Parse("0.001")), new TickBand(Price.Parse("10"), Price.Parse("0.05"))], Price.Max),
            venue.Instruments[0].Ticks);
    }

    [Fact]
    public void Bad_tick_tables_are_faulted_but_their_instruments_are_not() => Assert.Equal(
        [
            "ticks.csv:3: column price: '10.01' is not a multiple of the band's tick of 0.05",
            "ticks.csv:4: column price: '5' is not above the previous band's start of 10.01",
            "ticks.csv:5: column name: 'MIEN' differs from the name that table 1 has on line 2",
            "ticks.csv:6: column tick: '0' is not a price above 0 and below 10000000000, with at most five decimals",
            "ticks.csv:6: column name: 'fese1' is a built-in table; give yours another name, or remove its rows",
        ],
        FaultsOf(
            ("instruments.csv", OneShare + "MINE"),
            ("ticks.csv", "table_id,name,price,tick\n1,MINE,0,0.01\n1,MINE,10.01,0.05\n1,MINE,5,0.1\n1,MIEN,50,1\n2,fese1,0,0")));
}
