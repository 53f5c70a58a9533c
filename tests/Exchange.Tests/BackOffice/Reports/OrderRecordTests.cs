using System.Globalization;
using System.Text.Json;
using static Exchange.Tests.BackOffice.Reports.TwoDays;

namespace Exchange.Tests.BackOffice.Reports;

[Collection(nameof(TwoDays))]
public sealed class OrderRecordTests(TwoDays days)
{
    private const string Sizes = "event initial_quantity remaining_quantity displayed_quantity traded_quantity";

    [Fact]
    public async Task An_icebergs_records_follow_its_peak_and_its_bust()
    {
        using var run = await days.ReportAsync(First);

        Assert.Equal(
            [
                "NEWO 2000 2000 100 . . 08:00:01", "PARF 2000 1900 0 100 PASV 08:00:01", "PARF 2000 1600 0 300 PASV 08:00:01", "REMA 2000 1600 100 . . 08:00:06",
                "BUST 1700 1600 100 300 PASV 08:00:06", "EXPI 1700 0 0 . . 08:00:06",
            ],
            run.Show("orders", $"{Sizes} passive_or_aggressive priority_time", Of("ice")).Select(row => row.Replace("2026-03-31T", "").Replace(".000000Z", "")));
        Assert.Equal(
            $"TEST0000000000000B29,true,{ClientLei},AGGR,,,AOTC,false,2026-03-31T08:00:01.000000Z,DAVY,,,2026-03-31T08:00:01.000000Z,,1,"
                + $"TSTE,ALPHp/continuous,FRTEST000016,2026-03-31,{days.IdOf("ice")},NEWO,limit-iceberg,LMTO,10.01,,,,,EUR,,MONE,"
                + "SELL,ACTI,UNIT,,2000,2000,100,,,,,false,,false,,,,COTR,,,B,B-FIX,ice,77,1,88,",
            File.ReadLines(run.PathOf("orders")).ElementAt(1));
        Assert.Equal(["indicative_volume", "member"], File.ReadLines(run.PathOf("orders")).First().Split(',')[50..52]);
    }

    [Fact]
    public async Task A_carried_order_begins_the_day_as_it_was_left_and_codes_are_mapped_by_date()
    {
        const string Columns = $"{Sizes} limit_price capacity investment_decision date_received priority_time validity validity_time client_order_id";
        const string Rest = $"9.6 MTCH {Person} 2026-03-31 2026-03-31T08:00:03.000000Z GTDV 2026-04-02T23:59:59.999999Z gtd2";
        using var first = await days.ReportAsync(First);
        using var second = await days.ReportAsync(Second);

        Assert.Equal([$"CARR 90 70 70 . {Rest}", $"PARF 90 40 40 30 {Rest}"], second.Show("orders", Columns, Of("gtd")));
        Assert.Equal(["NEWO 70 70 70 . .", "REME 90 90 90 . .", "PARF 90 70 70 20 ."], first.Show("orders", $"{Sizes} investment_decision", Of("gtd")));
        Assert.Equal(
            [$"B 88 execution {days.IdOf("ice")} 6", $"B 99 investment {days.IdOf("gtd")} 2"],
            first.Show("unmapped-short-codes", "member short_code role first_order_id records"));
        Assert.Empty(second.Rows("unmapped-short-codes"));
    }

    [Fact]
    public async Task Rejects_have_records_whether_a_book_or_the_session_turned_them_down()
    {
        using var run = await days.ReportAsync(First);

        Assert.Equal(
            [
                "REFU side ALPHp/continuous BUYI 20 9.8 DAVY invalid", "REFU late ALPHp/continuous BUYI 20 9.8 DAVY unknown-order", "REFU none . . . . . unknown-order",
                "REMO tick ALPHp/continuous BUYI 5 9.9001 DAVY tick", "REMO what '@SUM(A1) BUYI 3 9 . unknown-instrument", "REMO a1 ALPHp/continuous BUYI 7 9 DAVY duplicate",
            ],
            run.Show("orders", "event client_order_id order_book side initial_quantity limit_price validity detail", row => row["event"] is "REMO" or "REFU")
                .Select(row => row.Split(':')[0]));
        Assert.Equal(3, run.Rows("orders").Where(row => row["event"] == "REMO" && row["order_id"] != days.IdOf("a1")).DistinctBy(row => row["order_id"]).Count());
        Assert.Equal("'=1+1", run.Show("orders", "client_order_id", Of("=1+1"))[0]);
    }

    [Fact]
    public async Task Auctions_and_crosses_have_records_and_all_are_numbered_in_time_order()
    {
        using var run = await days.ReportAsync(First);

        Assert.Equal(["NEWO 300 300 300 . .", "CHMO 300 300 300 . .", "REMA 100 100 100 . .", "FILL 100 0 0 100 10.123"],
            run.Show("orders", $"{Sizes} trade_price", Of("mac300")));
        Assert.Equal(["NEWO 100 100 0 . TSTA VFAR ODAU", "FILL 100 0 0 100 TSTA VFAR ODAU"],
            run.Show("orders", $"{Sizes} segment_mic restriction trading_phase", Of("aod2")));
        Assert.Equal(["10 100", ". 0"], run.Show("orders", "indicative_price indicative_volume", row => row["indicative_volume"] != ""));
        Assert.Equal(
            ["NEWO . . GBP", "FILL BUYI 2.1175123 GBP", "FILL SELL 2.1175123 GBP"],
            run.Show("orders", "event side trade_price currency", row => row["order_type"] == "vwap-cross"));
        string[] times = run.Show("orders", "event_time");
        Assert.Equal(times.Order(StringComparer.Ordinal), times);
        Assert.Equal(Enumerable.Range(1, times.Length).Select(number => $"{number}"), run.Show("orders", "sequence"));
    }

    [Theory]
    [InlineData(First)]
    [InlineData(Second)]
    public async Task Order_records_reconcile_with_the_execution_reports(string day)
    {
        using var run = await days.ReportAsync(day);
        static string EventOf(FixMessage report) => (report[20], report[150]) switch
        {
            ("1", _) => "BUST",
            (_, "0") => "NEWO",
            (_, "1") => "PARF",
            (_, "2") => "FILL",
            (_, "5") => "REME",
            (_, "8") => "REMO",
            (_, "4") when report[41] is not null => "CAME",
            (_, "4" or "C") => "EXPI",
            _ => report[198] is not null || report[378] == "5" ? "REMA" : "CHMO",
        };
        static string Utc(string time) =>
            DateTime.ParseExact(time, "yyyyMMdd-HH:mm:ss.ffffff", CultureInfo.InvariantCulture).ToString("yyyy-MM-ddTHH:mm:ss.ffffffZ", CultureInfo.InvariantCulture);

        // A duplicate's reject shows the first order, and a partial lock is one report but two records.
        var told = days.Told[day].Where(message => message[35] == "8" && message[103] != "6")
            .Select(report => $"{report[37]} {EventOf(report)} {Utc(report[60])} {report[38]} {report[151]}");
        string[] recorded = run.Show("orders", "order_id event event_time initial_quantity remaining_quantity", row =>
            row["event"] is not ("" or "REFU" or "CARR") && !row["order_type"].EndsWith("cross", StringComparison.Ordinal)
            && !row["detail"].StartsWith("duplicate", StringComparison.Ordinal) && (row["event"], row["client_order_id"]) != ("CHMO", "mac300"));
        Assert.NotEmpty(recorded);
        Assert.Equal(told.Order(), recorded.Order());
        Assert.Equal(days.Told[day].Count(message => message[35] == "9"), run.Rows("orders").Count(row => row["event"] == "REFU"));
    }

    [Theory]
    [InlineData("gtd", "entered 70 .|accepted 70 70|amend-requested 90 .|amended 90 90|traded 20 70|carried 90 70|traded 30 40")]
    [InlineData("a1", "entered 400 .|accepted 400 400|traded 100 300|traded 300 0|reviewed 300 0|busted 300 0|reviewed 300 0")]
    [InlineData("=1+1", "entered 50 .|accepted 50 50|amend-requested 20 .|amended 20 20|amend-requested 20 .|refused 20 .|"
        + "cancel-requested . .|cancelled 20 0|cancel-requested . .|refused 20 0")]
    [InlineData("tick", "entered 5 .|rejected 5 0")]
    [InlineData("what", "entered 3 .|rejected 3 0")]
    public async Task An_orders_history_is_found_by_its_id(string clientId, string expected)
    {
        var (exit, output, error) = await days.AdminAsync("order", days.IdOf(clientId), "--json");

        Assert.Equal((0, ""), (exit, error));
        var steps = JsonElement.Parse(output).GetProperty("steps").EnumerateArray()
            .Select(step => $"{step.GetProperty("event")} {step.GetProperty("quantity").GetRawText()} {step.GetProperty("leaves").GetRawText()}".Replace("null", "."));
        Assert.Equal(expected.Split('|'), steps);
    }

    [Fact]
    public async Task Listings_show_short_codes_and_never_long_ones()
    {
        string history = (await days.AdminAsync("order", days.IdOf("ice"))).Output, actions = (await days.AdminAsync("actions", "--json")).Output;

        Assert.Contains("client=77", history);
        Assert.Contains("Mappings taken: 2.", actions);
        Assert.DoesNotMatch($"{ClientLei}|{Person}", history + actions);
        Assert.Equal((1, "", $"There is no order 1000000009999.{Environment.NewLine}"), await days.AdminAsync("order", "1000000009999"));
        Assert.Equal(2, (await days.AdminAsync("order", "x")).Exit);
    }

    private Func<Dictionary<string, string>, bool> Of(string clientId) => row => row["order_id"] == days.IdOf(clientId);
}
