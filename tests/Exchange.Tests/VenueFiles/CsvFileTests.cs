using Exchange.Node.VenueFiles;
using static Exchange.Tests.VenueFiles.EditedVenue;

namespace Exchange.Tests.VenueFiles;

[Trait(Tier.Name, Tier.Fast)]
public sealed class CsvFileTests
{
    [Theory]
    [InlineData("currency\tper_euro\nGBP\t0.85\nNOK\t11.5")]
    [InlineData("currency;per_euro\r\nGBP;0,85\r\nNOK;11,500\r\n")]
    [InlineData("currency;per_euro\nGBP;0.85\nNOK;11.500\n")]
    [InlineData(" Per Euro , CURRENCY \n 0.85 , gbp \n \"11.5\" ,\u00A0NOK\n")]
    [InlineData("Rates for \"Monday\n\ncurrency,per_euro\n\nGBP,0.85\n,\n  \nNOK,11.5\n\n")]
    [InlineData("# Rates, by currency\ncurrency,per_euro,\nGBP,\"0,85\",\nNOK,\"11,5\",\n")]
    [InlineData("sep=;\n\"currency\";\"per_euro\"\nGBP;0,85\nNOK;11,5\n")]
    [InlineData("sep=:\ncurrency:per_euro\nGBP:8.5E-01\nNOK:11.5\n")]
    public void Forms_that_people_and_spreadsheets_write_give_the_same_values(string text) =>
        Assert.Equal([new CurrencyRate("GBP", new FxRate(850_000)), new CurrencyRate("NOK", new FxRate(11_500_000))], Load(("fx.csv", text)).Rates);

    [Theory]
    [InlineData("1,234.5", "1234.5")]
    [InlineData("1.234,5", "1234.5")]
    [InlineData("1,234,567", "1234567")]
    [InlineData("1.234.567", "1234567")]
    [InlineData("1 234,567", "1234.567")]
    [InlineData("1'234.567", "1234.567")]
    [InlineData("0,123", "0.123")]
    [InlineData("1234,567", "1234.567")]
    [InlineData("1e-05", "0.00001")]
    public void Number_with_one_reading_needs_no_evidence(string text, string plain) =>
        Assert.Equal(plain, NumberText.ToPlain(text, DecimalMark.Unknown, 5, out _));

    [Theory]
    [InlineData("currency,per_euro\nGBP,0.85\nNOK,\"1,234\"", "1,234", "comma")]
    [InlineData("currency;per_euro\nGBP;1\nNOK;1,234", "1,234", "comma")]
    [InlineData("currency;per_euro\nGBP;0,85\nNOK;1.234", "1.234", "point")]
    [InlineData("currency\tper_euro\nGBP\t1\nNOK\t1.234", "1.234", "point")]
    public void Number_with_two_readings_is_refused_unless_the_file_settles_it(string text, string value, string mark) => Assert.Equal(
        [$"fx.csv:3: column per_euro: '{value}' is ambiguous: the {mark} may mark thousands or decimals; leave it out, or add a fourth decimal"],
        FaultsOf(("fx.csv", text)));

    [Theory]
    [InlineData("\n")]
    [InlineData("\r\n")]
    [InlineData("\r")]
    public void Lines_are_counted_through_titles_blank_rows_and_quoted_breaks(string end) => Assert.Equal(
        [
            "fx.csv:4: column per_euro: a value is required",
            "fx.csv:9: column per_euro: 'x' is not a rate above 0 and up to 1000000, with at most six decimals",
        ],
        FaultsOf(("fx.csv", "Rates\n\ncurrency,per_euro,note\nGBP,,\"one\n\nthree\"\n\n,,\nNOK,x,\n".ReplaceLineEndings(end))));

    [Fact]
    public void Lines_are_counted_through_a_long_file()
    {
        string rows = string.Concat(Enumerable.Range(1, 3000).Select(i => $"M{i}, \"Firm {i}\" ,TEST0000000000000A32,\"a\nb\"\n\n"));

        Assert.Equal(
            ["members.csv:9002: column member: 'M7' is already the member on line 20"],
            FaultsOf(("members.csv", $"member,name,lei,note\n{rows}M7,Again,TEST0000000000000A32,\n"), ("sessions.csv", "session,member,protocol,password")));
    }

    [Theory]
    [InlineData("", "1: the file is empty; it needs a line that names the columns currency, per_euro")]
    [InlineData("GBP,0.85\nNOK,11.5", "1: there is no header in the first 20 lines; it needs a line that names the columns currency, per_euro")]
    [InlineData("NOK,11.5\ncurrency,per_euro\nGBP,0.85", "1: this row is above the header on line 2; move it down, or start a title with #")]
    [InlineData("currency,per_euro,Per Euro\nGBP,0.85,1", "1: column per_euro: the header names it more than once")]
    [InlineData("currency,per_euro\nGBP,0,85", "2: the row has 3 cells but the header has 2; a cell that holds the delimiter needs quotes")]
    [InlineData("currency,per_euro,\nNOK,11,5", "2: cell 3 has a value but no heading")]
    [InlineData(
        "currency,per_euro\nGBP,\"0.85\nNOK,11.5\n",
        "2: a quotation mark is out of place or never closed; put the whole cell in quotes and double those inside it")]
    public void Broken_file_gives_one_fault_and_none_in_the_files_that_depend_on_it(string text, string fault) =>
        Assert.Equal([$"fx.csv:{fault}"], FaultsOf(("fx.csv", text)));

    [Fact]
    public void Missing_column_is_reported_once_and_the_rows_are_still_checked() => Assert.Equal(
        ["members.csv:1: column lei: the header lacks this required column", "members.csv:3: column stp: 'maybe' is not on or off"],
        FaultsOf(("members.csv", "member,name,stp\nA,Firm,on\nB,Firm,maybe\n")));

    [Fact]
    public void Unknown_column_and_short_row_are_warnings() => Assert.Equal(
        ["fx.csv:1: column sorce: not a known column, so it is ignored", "fx.csv:3: the row has only 2 of 3 cells; the rest are taken as blank"],
        WarningsOf(("fx.csv", "currency,per_euro,sorce\nGBP,0.85,ECB\nNOK,11.5\n")));

    [Fact]
    public void Rows_and_columns_are_limited()
    {
        string rows = string.Concat(Enumerable.Repeat("GBP,0.85\n", CsvFile.MaxRows + 1));

        Assert.Equal(["fx.csv:65537: the file has more than 65535 rows"], FaultsOf(("fx.csv", $"currency,per_euro\n{rows}")));
        Assert.Equal(["fx.csv:1: the header has more than 256 columns"], FaultsOf(("fx.csv", $"currency,per_euro{new string(',', 255)}")));
    }
}
