using System.Globalization;
using static Exchange.Tests.BackOffice.Reports.TwoDays;

namespace Exchange.Tests.BackOffice.Reports;

[Collection(nameof(TwoDays))]
public sealed class TradeReportTests(TwoDays days)
{
    private const string Hostile = "clearing-%3DX%2F..%2FY";

    [Fact]
    public async Task Each_ccp_gets_its_members_sides_of_the_trades_that_stand_and_are_to_be_cleared()
    {
        const string Columns = "umtf side quantity price currency consideration settlement_date tso ptm_levy";
        using var run = await days.ReportAsync(First);

        // Oslo does not settle on Maundy Thursday. 5,000 at 200 pence is GBP 10,000, which is not over the threshold.
        Assert.Equal(
            [
                "ALPHp BUYI 100 10.01 EUR 1001 2026-04-02 . 0", "ALPHp SELL 20 9.6 EUR 192 2026-04-02 . 0",
                "BETAl BUYI 5000 2 GBP 10000 2026-04-02 9 0", "BETAl BUYI 5001 2 GBP 10002 2026-04-02 9 1.5", "DELTo BUYI 100 134 NOK 13400 2026-04-07 . 0",
                "ALPHp BUYI 30000 10 EUR 300000 2026-04-02 . 0", "ALPHp SELL 30000 10 EUR 300000 2026-04-02 . 0", "ALPHp BUYI 100 10.123 EUR 1012.3 2026-04-02 . 0",
            ],
            run.Show("clearing-LCH", Columns));
        Assert.Equal(
            ["B SELL 100 AOTC LCH 0", "B BUYI 20 MTCH LCH 0", "B SELL 5000 DEAL LCH 0", "B SELL 5001 DEAL LCH 1.5", "B SELL 100 DEAL LCH 0", "B SELL 100 DEAL LCH 0"],
            run.Show(Hostile, "member side quantity capacity contra_ccp ptm_levy"));
        Assert.Equal($"'{HostileCcp}", run.Rows("clearing-LCH")[0]["contra_ccp"]);
        Assert.Empty(run.Rows("clearing-EUROCCP"));
        Assert.Equal(
            """{"trades_cleared":7,"trades_not_cleared":2,"trades_broken":1,"late_crosses":1,"unmapped_short_codes":2,"ratio_breaches":0,"""
                + """
                "providers_failing":0,"deemed_without_status":0}
                """,
            run.Summary.GetProperty("counts").GetRawText());
        Assert.Equal((true, ""), (run.Summary.GetProperty("is_over").GetBoolean(), run.Warnings));
    }

    [Fact]
    public async Task Today_is_the_default_and_a_change_of_ccp_applies_from_its_moment()
    {
        using var run = await ReportRun.OfAsync("--data", days.Data, "--settlement-holidays", days.Venue.Files.Write("closed.csv", "mic,date\nXPAR,2026-04-07\n"));

        Assert.Equal((Second, false), (run.Summary.GetProperty("date").GetString(), run.Summary.GetProperty("is_over").GetBoolean()));
        Assert.Equal(["ALPHp 30 2026-04-08"], run.Show("clearing-LCH", "umtf quantity settlement_date"));
        Assert.Equal(["DELTo 10 2026-04-08"], run.Show("clearing-XCLEAR", "umtf quantity settlement_date"));
        Assert.Equal(["MTCH LCH", "DEAL XCLEAR"], run.Show(Hostile, "capacity contra_ccp"));
    }

    [Fact]
    public async Task Every_trade_is_published_in_utc_and_major_units_and_a_bust_repeats_it()
    {
        using var run = await days.ReportAsync(First);

        Assert.Equal(
            [
                "FRTEST000016 10.01 EUR 100 TSTE ALGO continuous", "FRTEST000016 10.01 EUR 300 TSTE ALGO continuous", "FRTEST000016 9.6 EUR 20 TSTE . continuous",
                "GBTEST000021 2 GBP 5000 TSTE . continuous", "GBTEST000021 2 GBP 5001 TSTE . continuous", "NOTEST000043 134 NOK 100 TSTE . continuous",
                "FRTEST000016 10 EUR 30000 TSTE . off-book", "FRTEST000016 10.01 EUR 300 TSTE ALGO CANC continuous", "GBTEST000021 2.1175123 GBP 7 TSTE BENC PRIC off-book",
                "FRTEST000016 10 EUR 100 TSTA . periodic-auction", "FRTEST000016 10.123 EUR 100 TSTE . at-close",
            ],
            run.Show("trades", "isin price currency quantity segment_mic flags mechanism"));
        string[] times = run.Show("trades", "trade_time publication_time");
        Assert.Equal(
            [
                "2026-03-31T08:00:15.000000Z 2026-03-31T08:00:21.000000Z", "2026-03-31T08:00:06.000000Z 2026-03-31T08:00:22.000000Z",
                "0001-01-01T00:00:00.000000Z 2026-03-31T08:00:22.000000Z",
            ],
            times[6..9]);
        Assert.Equal(run.Rows("trades")[1]["trade_id"], run.Rows("trades")[7]["trade_id"]);
    }

    [Theory]
    [InlineData(First)]
    [InlineData(Second)]
    public async Task Clearing_and_publication_reconcile_with_what_members_were_told(string day)
    {
        using var run = await days.ReportAsync(day);
        var told = days.Told[day].Where(message => message[880] is not null).ToArray();
        string[] broken = [.. told.Where(message => message[20] == "1").Select(message => message[880])];
        static string Major(FixMessage message) =>
            (decimal.Parse(message[31], CultureInfo.InvariantCulture) / (message[15] == "GBX" ? 100 : 1)).ToString("0.#######", CultureInfo.InvariantCulture);

        var fills = told.Where(message => message[35] == "8" && !broken.Contains(message[880]) && message[375] != "SELF")
            .Select(fill =>
                $"clearing-{Uri.EscapeDataString(fill[375])} {fill[880]} {fill[37]} {(fill[54] == "1" ? "BUYI" : "SELL")} {fill[32]} {Major(fill)} {fill[30]} {fill[1]}");
        string[] crosses = [.. told.Where(message => message[35] == "AR").Select(message => message[880])];
        var cleared = run.Names.Where(name => name.StartsWith("clearing", StringComparison.Ordinal)).Select(name => name[..^"-20260331.csv".Length])
            .SelectMany(kind => run.Show(kind, "trade_id order_id side quantity price segment_mic account", row => !crosses.Contains(row["trade_id"]))
                .Select(row => $"{kind} {row}"));
        Assert.NotEmpty(fills);
        Assert.Equal(fills.Order(), cleared.Order());
        Assert.Equal(
            told.Select(message => $"{message[880]} {message[32]} {Major(message)} {message[20] == "1"}").Distinct().Order(),
            run.Rows("trades").Select(row => $"{row["trade_id"]} {row["quantity"]} {row["price"]} {row["flags"].Contains("CANC")}").Order());
    }

    [Fact]
    public async Task Ratios_count_messages_as_rts_9_does_and_mark_each_limit_that_is_exceeded()
    {
        const string Columns = "member umtf orders transactions ratio_by_number order_volume traded_volume ratio_by_volume breach";
        using var first = await days.ReportAsync(First, "--max-ratio-by-number", "2", "--max-ratio-by-volume", "10");
        using var second = await days.ReportAsync(Second, "--max-ratio-by-number", "0", "--max-ratio-by-volume", "0");

        // A: nine entries of 787 shares, two amendments (50 + 20, 20 + 20), two cancels (20, 0) and an IOC's rest (5). The broken 300 do not count.
        Assert.Equal(
            [
                "A ALPHp 16 5 2.2 922 420 1.2 number", "A BETAl 2 2 0 10001 10001 0 .", "A DELTo 1 1 0 100 100 0 .",
                "B ALPHp 5 3 0.67 2530 220 10.5 volume", "B BETAl 1 1 0 10001 10001 0 .", "B DELTo 1 1 0 100 100 0 .",
            ],
            first.Show("order-to-trade", Columns));
        Assert.Equal(["B ALPHp 0 1 -1 0 30 -1 .", "B DELTo 1 1 0 10 10 0 ."], second.Show("order-to-trade", Columns, row => row["member"] == "B"));
    }
}
