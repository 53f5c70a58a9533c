using Exchange.Actors.Matching;
using static Exchange.Tests.Support.FixText;
using static Exchange.Tests.Support.VenueSteps;

namespace Exchange.Tests.BackOffice.Reports;

public sealed class OutageReportTests : VenueTest
{
    [Fact]
    public async Task An_event_that_an_outage_held_back_belongs_to_its_own_day_and_a_carried_iceberg_keeps_its_peak()
    {
        var (a, b) = await OpenAsync();
        await a.AskAsync(Buy("11=day|38=5|44=9.5"), "150=0");
        await a.AskAsync(Buy("11=tuesday|38=5|44=9.5|59=6|432=20260303"), "150=0");
        await a.AskAsync(Buy("11=ice|38=2000|111=100|44=9.995|59=6|432=99991231"), "150=0");
        await b.AskAsync(Sell("11=s|38=30|44=9.995"), "150=0", "150=2");
        await Venue.ChangeInstrumentAsync("ALPHp", instrument => instrument with { Ticks = TickTables.Find("ADNT_0_10") });
        await Venue.SettleAsync();
        await Venue.CrashAsync(At("03-04 10:00"));
        await Venue.SettleAsync();

        async Task<string[]> RecordsAsync(string day)
        {
            using var run = await ReportRun.OfAsync("--data", Venue.Files["data-1"], "--date", day);
            string table = File.ReadLines(run.PathOf("security")).ElementAt(1).Split('\t')[10];
            return [table, .. run.Show("orders", "client_order_id event remaining_quantity displayed_quantity limit_price",
                row => row["member"] == "A" && row["event"] != "NEWO")];
        }
        Assert.Equal(["ADNT_600_2000", "ice PARF 1970 70 9.995", "day EXPI 0 0 9.5"], await RecordsAsync("2026-03-02"));
        Assert.Equal(["ADNT_600_2000", "tuesday EXPI 0 0 9.5"], await RecordsAsync("2026-03-03"));
        Assert.Equal(["ADNT_0_10", "ice REMA 1970 70 9.95", "ice CARR 1970 70 9.95"], await RecordsAsync("2026-03-04"));
    }
}
