using Exchange.Node.VenueFiles;

namespace Exchange.Tests.VenueFiles;

public sealed class SavedFormTests
{
    private const string Header = "id,umtf,description,isin,currency,mic,adnt";

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("+1", "'+1")]
    [InlineData("-1x Short", "'-1x Short")]
    [InlineData("@SUM(A1)", "'@SUM(A1)")]
    [InlineData("'=1", "''=1")]
    [InlineData("'s-Hertogenbosch", "'s-Hertogenbosch")]
    public void Text_is_guarded_from_spreadsheets_and_reads_back_the_same(string text, string cell)
    {
        Assert.Equal(cell, Formulas.Guard(text));
        Assert.Equal(text, EditedVenue.Load(("instruments.csv", $"{Header}\n1,Ap,{cell},FRDEMO000015,EUR,XPAR,5")).Instruments[0].Description);
    }

    [Fact]
    public async Task A_comma_in_a_scenarios_number_is_named_as_the_cause()
    {
        using var folder = new TempFolder();
        var (exit, _, error) = await ExchangeCli.RunAsync("scenario", folder.Write("a.scenario", "instrument X ticks=FESE1 reference=1,234"));

        Assert.Contains("reference=1,234 is not a price; a comma may mark thousands or decimals", error);
        Assert.Equal(2, exit);
    }

    [Fact]
    public void A_password_keeps_its_apostrophe() =>
        Assert.Equal("'=x", EditedVenue.Load(("sessions.csv", "session,member,protocol,password\nS,A,fix,'=x")).Sessions[0].Password);

    [Theory]
    [InlineData("collar", "50.01", "is wider than the default passive collar of 50; the venue refuses it unless its group has a wider one")]
    [InlineData("passive_collar", "5", "is narrower than the default collar of 10; the venue refuses it unless its group has a narrower one")]
    public void One_collar_that_does_not_fit_the_default_is_left_to_the_venue(string column, string value, string warning) => Assert.Equal(
        [$"instruments.csv:2: column {column}: '{value}' {warning}"],
        EditedVenue.WarningsOf(("instruments.csv", $"{Header},{column}\n1,Ap,A,FRDEMO000015,EUR,XPAR,5,{value}")));

    [Fact]
    public void A_column_that_is_ignored_does_not_settle_the_decimal_mark() =>
        Assert.Contains("'1,234' is ambiguous", Assert.Single(EditedVenue.FaultsOf(("fx.csv", "currency;per_euro;see items\nGBP;1,234;1,2\nNOK;11;"))));
}
