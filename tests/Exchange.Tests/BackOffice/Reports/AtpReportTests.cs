using Exchange.Tests.Actors.Sessions.Atp;

namespace Exchange.Tests.BackOffice.Reports;

public sealed class AtpReportTests : AtpTest
{
    [Fact]
    public async Task Atp_requests_are_recorded_under_their_numbers_declined_ones_too()
    {
        var (a, b) = await OpenAsync();
        await a.AskAsync("add qty=500", "added");
        await a.AskAsync("modify ref=1 qty=400 price=10", "modified");
        await b.AskAsync("add side=2 qty=30", "added", "trade");
        await a.ExpectAsync("trade");
        await a.AskAsync("modify ref=1 qty=0 price=10", "modified");
        await a.AskAsync("add side=7 qty=9 price=9.5", "added");
        await a.AskAsync("add security=999 qty=8", "added");

        using var run = await ReportRun.OfAsync("--data", Venue.Files["data-0"]);
        Assert.Equal(
            [
                "NEWO 1 ALPHp/continuous BUYI 500 10 .", "REME 2 ALPHp/continuous BUYI 400 10 .", "PARF 1 ALPHp/continuous BUYI 400 10 .",
                "REFU 3 ALPHp/continuous BUYI 400 10 InvalidQuantity", "REMO 4 ALPHp/continuous . 9 9.5 InvalidSide", "REMO 5 . BUYI 8 10 UnknownSecurity",
            ],
            run.Show("orders", "event client_order_id order_book side initial_quantity limit_price detail", row => row["member"] == "A"));
    }
}
