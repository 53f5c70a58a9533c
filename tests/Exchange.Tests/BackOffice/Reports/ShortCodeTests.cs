using System.Net;
using System.Text.Json;
using Exchange.Node.VenueFiles;
using Exchange.Tests.Server.Admin;
using static Exchange.Tests.Support.FixText;

namespace Exchange.Tests.BackOffice.Reports;

public sealed class ShortCodeTests : AdminTest
{
    private const string Header = "short_code,type,long_code,valid_from,valid_to\n";

    [Theory]
    [InlineData("3,ALGO,SECRET,2026-03-02,", "file:2: column short_code: the value is not a whole number from 4")]
    [InlineData("5,SECRET,x,2026-03-02,", "file:2: column type: the value is not LEI, PERSON or ALGO")]
    [InlineData("5,LEI,SECRETKUD8LAJWSQ9D15,2026-03-02,", "file:2: column long_code: the value fails the LEI check digits")]
    [InlineData("5,PERSON,1SECRET,2026-03-02,", "file:2: column long_code: the value is not a national identifier")]
    [InlineData("5,ALGO,SECRET,,", "file:2: column valid_from: a value is required")]
    [InlineData("5,ALGO,SECRET,2026-03-02,2026-03-01", "file:2: column valid_to: the value is before valid_from")]
    [InlineData("5,ALGO,SECRET,2026-03-02,2026-03-03\n\n5,ALGO,SECRET2,2026-03-03,", "file:4: column short_code: line 2 maps it for some of the same dates")]
    [InlineData("", "file: it has 0 rows")]
    public void A_fault_names_its_line_and_quotes_nothing(string rows, string cause)
    {
        string fault = Assert.Single(ShortCodeRows.Parse(Header + rows).Faults);

        Assert.StartsWith(cause, fault);
        Assert.DoesNotContain("SECRET", fault);
    }

    [Fact]
    public void A_misspelt_column_is_a_fault() =>
        Assert.Equal(["file:1: column 5: not a known column"], ShortCodeRows.Parse("short_code,type,long_code,valid_from,valid_too\n5,ALGO,x,2026-03-02,2026-03-02").Faults);

    [Fact]
    public async Task Uploads_are_whole_bounded_and_durable_and_the_latest_for_a_date_wins()
    {
        var (a, _) = await OpenAsync();
        await a.AskAsync(Buy("11=a|38=1|44=10|453=3|448=5|452=3|448=10003|452=12|448=6|452=122"), "150=0");
        string Upload(string member, string rows) => $"upload-short-codes {member} '{Venue.Files.Write("codes.csv", Header + rows)}'";
        static string Many(int count) => string.Concat(Enumerable.Range(4, count).Select(code => $"{code},ALGO,{code:D50},2026-01-01,\n"));

        Assert.EndsWith("Done. Mappings taken: 10000.", await DoAsync(Upload("A", Many(10_000))));
        await DoAsync(Upload("A", "5,ALGO,=NEW(),2026-03-02,2026-03-02\n6,ALGO,TOMORROW,2026-03-03,"));
        await DoAsync(Upload("B", "5,ALGO,ANOTHER MEMBERS,2026-03-02,"));
        await FailsAsync(2, Upload("A", "5,ALGO,NOT TAKEN,2026-03-02,\n6,LEI,x,2026-03-02,"), "file:3: column long_code");
        await FailsAsync(2, Upload("A", Many(10_001)), "an upload takes 1 to 10000");
        await FailsAsync(1, Upload("Z", Many(1)), "There is no member Z");
        string huge = JsonSerializer.Serialize(new { member = "A", reason = "x", file = new string('x', 2 << 20) });
        AssertError(await HttpAsync("admin/upload-short-codes", huge), HttpStatusCode.RequestEntityTooLarge, "longer than");
        await Venue.CrashAsync();

        using var run = await ReportRun.OfAsync("--data", Venue.Files["data-1"]);
        Assert.Equal([$"'=NEW() {10003:D50} {6:D50}"], run.Show("orders", "client execution_decision investment_decision"));
    }
}
