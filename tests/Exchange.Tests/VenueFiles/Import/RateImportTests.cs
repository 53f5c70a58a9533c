namespace Exchange.Tests.VenueFiles.Import;

public sealed class RateImportTests : ImportTest
{
    [Theory]
    [InlineData(History)]
    [InlineData("Date, USD, GBP, \n06 February 2026, 1.125, 0.86790, \n")]
    [InlineData("Rates\nDATE;usd;gbp\n30.01.2026;1,2;0,87\n06.02.2026;1,125;0,8679\n")]
    [InlineData(",Dollar,Pound,,,\nDate,USD,GBP,,,,,\n06/02/2026,1.125,0.8679\n30/01/2026,1.2,0.87\n")]
    [InlineData("Date,USD,GBP\n2/6/2026,1.125,0.8679\n1/30/2026,1.2,0.87\n")]
    public async Task The_newest_rates_are_taken_and_others_stay(string file)
    {
        Put("fx.csv", "currency,per_euro,note\nGBP,0.85,ours\nXAU,0.0003,gold\n");

        var report = await ImportAsync(file);

        Assert.Equal("currency,per_euro,note\nGBP,0.8679,ours\nXAU,0.0003,gold\nUSD,1.1250,\n", Text("fx.csv"));
        Assert.Equal(["there is no rate for 2026-02-06, so the one in fx.csv stays"], Causes(report, "defaulted"));
    }

    [Theory]
    [InlineData("2026-01-30", "2026-01-30", "0.87")]
    [InlineData("2026-02-01", "2026-01-30", "0.87")]
    [InlineData("1999-01-04", "1999-01-04", "0.7111")]
    public async Task A_day_can_be_chosen_and_a_weekend_has_the_rates_before_it(string asked, string taken, string pounds)
    {
        var report = await ImportAsync(History, "--date", asked);

        Assert.Equal((taken, "USD GBP"), (report.GetProperty("date").GetString(), Names(report, "added")));
        Assert.EndsWith($"GBP,{pounds}\n", Text("fx.csv"));
        Assert.Equal(asked != taken, Causes(report, "defaulted").Length > 0);
    }

    [Theory]
    [InlineData(History, "2026-02-04", "the last before it are for 2026-01-30")]
    [InlineData(History, "1998-01-01", "the first are for 1999-01-04")]
    [InlineData(History, "yesterday", "--date must be a day")]
    [InlineData(History + "2026-02-06,1,1,1,", "2026-02-06", "is already on line 2")]
    [InlineData("Date,USD\n06/02/2026,1.2", "2026-02-06", "may be 2026-02-06 or 2026-06-02")]
    [InlineData("Date;USD\n2026-02-06;1,234", "2026-02-06", "'1,234' is ambiguous")]
    [InlineData(Cboe, "2026-02-06", "--date does not apply to a Cboe Europe symbol file")]
    public Task Rates_in_doubt_are_not_taken(string file, string date, string cause) => FailsAsync(file, cause, "--date", date);
}
