using System.Text;
using System.Text.Json;
using Exchange.Actors.Sessions.Fix;
using Exchange.Actors.Time;
using Exchange.Node.Cli;
using Exchange.Tests.Server.Admin;
using static Exchange.Tests.Support.FixText;

namespace Exchange.Tests.Server.Access;

/// <summary>The console, the log and the reports have their own tests of this.</summary>
public sealed class TextTests : AdminTest
{
    [Fact]
    public async Task Sql_in_ids_names_and_reasons_is_stored_and_read_back_as_it_was()
    {
        const string Sql = "';DROP TABLE journal";
        Venue.Edit("members.csv", "Test Member A", Sql);
        var (a, _) = await OpenAsync();
        string order = (await a.AskAsync(Buy($"11={Sql}|38=1|44=10"), "150=0"))[37];
        await HttpAsync("admin/halt", JsonSerializer.Serialize(new { symbol = "BETAl", reason = Sql, notice = Sql }));
        await Venue.RestartAsync();

        Assert.Contains(Sql, await ListAsync("members", "name"));
        Assert.Equal([Sql], await ListAsync("actions", "reason"));
        Assert.Equal(Sql, (await HttpAsync($"admin/order?order={order}")).Body.GetProperty("steps")[0].GetProperty("client_id").GetString());
    }

    [Fact]
    public void A_delimiter_in_text_adds_no_fix_field()
    {
        var message = new FixWriter("EXCHANGE", "A", SteadyClock.Shared).Begin("8", 1).Add(Tag.Text, "no\u000139=2\u0101").End();

        new FixMessage(Encoding.Latin1.GetString(message.Span).Replace('\u0001', '|')).Match("58=no 39=2*|39=");
    }

    [Fact]
    public void A_listing_cannot_steer_the_terminal_or_start_a_line()
    {
        var answer = JsonElement.Parse("""{"name": "Soci\u00e9t\u00e9\u202e", "steps": [{"detail": "a\u001b[2J\nb"}]}""");

        Assert.Equal([@"name: Société\u202E", "steps:", "  detail", @"  a\u001B[2J\u000Ab"], JsonTable.Lines(answer, []));
    }
}
