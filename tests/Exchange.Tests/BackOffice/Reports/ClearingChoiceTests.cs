using Exchange.Node;
using Exchange.Node.BackOffice.Reports;
using Exchange.Node.VenueFiles;
using static Exchange.Tests.Support.FixText;
using static Exchange.Tests.Support.VenueSteps;

namespace Exchange.Tests.BackOffice.Reports;

/// <summary>What an operator can tell the clearing files that the built-in rules cannot know.</summary>
public sealed class ClearingChoiceTests : VenueTest
{
    [Fact]
    public async Task A_depositary_receipt_can_bear_the_levy_and_a_preference_share_be_exempt()
    {
        // ALPHp stands for a receipt with a foreign ISIN, and BETAl for a British preference share.
        string[] rows = File.ReadAllLines(Venue.Files["instruments.csv"]);
        string[] cells = ["ptm_levy", "on", "off", "", "", ""];
        File.WriteAllLines(Venue.Files["instruments.csv"], rows.Zip(cells, (row, cell) => $"{row},{cell}"));
        var (a, b) = await OpenAsync();

        await TradeAsync(a, b, "11=1|38=2000|44=10");
        await TradeAsync(a, b, "11=2|38=100|44=10");
        await TradeAsync(a, b, "11=3|55=BETAl|38=10000|44=211.75");

        using var run = await ReportRun.OfAsync("--data", Venue.Files["data-0"]);
        Assert.Equal(
            ["ALPHp 2000 1.5", "ALPHp 100 0", "BETAl 10000 0"],
            run.Show("clearing-EUROCCP", "umtf quantity ptm_levy", row => row["member"] == "A"));
    }

    [Fact]
    public async Task A_lifted_holiday_reaches_the_clearing_file()
    {
        Venue.Clock.MoveTo(At("04-30 10:00"));
        var (a, b) = await OpenAsync();
        await TradeAsync(a, b, "11=1|55=BETAl|38=10|44=211.75");
        string file = Venue.Files.Write("moved.csv", "mic,date,closed\nXLON,2026-05-04,no\n");

        using var usual = await ReportRun.OfAsync("--data", Venue.Files["data-0"]);
        using var lifted = await ReportRun.OfAsync("--data", Venue.Files["data-0"], "--settlement-holidays", file);

        Assert.Equal(["2026-05-05", "2026-05-05"], usual.Show("clearing-EUROCCP", "settlement_date"));
        Assert.Equal(["2026-05-04", "2026-05-04"], lifted.Show("clearing-EUROCCP", "settlement_date"));
    }

    [Theory]
    [InlineData("XLON", "GBX", "2020-04-30", "2020-05-04")]
    [InlineData("XLON", "GBX", "2020-05-06", "2020-05-11")]
    [InlineData("AQSE", "GBX", "2020-04-30", "2020-05-05")]
    [InlineData("XLON", "GBX", "2023-04-27", "2023-05-01")]
    [InlineData("XLON", "EUR", "2023-04-27", "2023-05-02")]
    public void Case35_a_holiday_can_be_moved(string mic, string currency, string traded, string settled)
    {
        var calendar = Read("XLON,2020-05-04,No,\nXLON,2020-05-08,,\nXLON,2023-05-01,yes,\nXLON,2023-05-01,no,GBX");
        var line = new Instrument(Alpha, "A", "", "", currency, mic, null);

        Assert.Equal(settled, $"{calendar.SettlementDate(line, DateOnly.ParseExact(traded, "O")):O}");
    }

    [Theory]
    [InlineData("XLON,2020-05-04,open,", "'open' is not yes or no")]
    [InlineData("XLON,2020-05-03,no,", "is a Sunday, on which nothing settles")]
    [InlineData("XLON,2020-05-04,no,\nXLON,2020-05-04,yes,", "line 2 says the opposite of XLON on 2020-05-04")]
    public void A_row_that_cannot_be_meant_is_refused(string rows, string cause) =>
        Assert.Contains(cause, Assert.ThrowsAny<CommandException>(() => Read(rows)).Message);

    private SettlementCalendar Read(string rows) =>
        new(HolidayRows.Read(Venue.Files.Write("days.csv", $"mic,date,closed,currency\n{rows}\n"), Assert.Fail));

    private async Task TradeAsync(RawFix buyer, RawFix seller, string terms)
    {
        await seller.AskAsync(Sell(terms), "150=0");
        await buyer.AskAsync(Buy(terms), "150=0", "150=2");
        await seller.ExpectAsync("150=2");
        await Venue.SettleAsync();
    }
}
