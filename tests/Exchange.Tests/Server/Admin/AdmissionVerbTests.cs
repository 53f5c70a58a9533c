using System.Text;
using System.Text.RegularExpressions;
using static Exchange.Tests.Support.FixText;

namespace Exchange.Tests.Server.Admin;

public sealed class AdmissionVerbTests : AdminTest
{
    private const string Password = "not-for-anyone";

    [Fact]
    public async Task A_new_member_trades_a_new_instrument_at_once_and_after_a_restart()
    {
        await Venue.StartAsync();
        await DoAsync("admit-instrument id=9 umtf=LUNEp 'description=Lunaire SA' isin=FRDEMO000015 currency=EUR mic=XPAR adnt=2500 reference_price=48.5");
        await DoAsync("admit-member member=D 'name=Member D' lei=DEMO00000000000YOU02 markets=XPAR");
        await DoAsync($"admit-session session=D-FIX member=D protocol=fix password={Password}");

        var d = await Venue.LogOnAsync("D-FIX", $"554={Password}");
        await d.AskAsync(Buy("11=1|55=LUNEp|38=10|44=48.5"), "150=0");

        await Venue.RestartAsync();
        Assert.Equal(["9 Lunaire SA ADNT_2000_9000 active"], await ListAsync("instruments LUNEp", "id description tick_name status"));
        Assert.Contains("D-FIX D fix", await ListAsync("sessions", "session member protocol"));
    }

    [Fact]
    public async Task A_change_touches_only_its_columns_and_the_same_files_do_not_undo_it()
    {
        await Venue.StartAsync();
        string[] listings = ["instruments BETAl --json", "members --json", "sessions --json"];

        // A restart gives the node another port, and sessions wake in their own time.
        async Task<string> AllAsync() => (await AdminAsync(listings[0])).Output + (await AdminAsync(listings[1])).Output
            + Regex.Replace((await AdminAsync(listings[2])).Output, "\"(node|open_orders)\":[^,]*,", "");
        string before = await AllAsync();

        await DoAsync("change-instrument BETAl aod=off");
        await DoAsync("change-member C consideration_limit=");
        await DoAsync("change-session C-FIX max-messages-per-second=77");
        await Venue.RestartAsync();

        Assert.Equal(
            before.Replace("\"aod\":true", "\"aod\":false").Replace("limit\":1000000", "limit\":null")
                .Replace("\"fix\",\"cancel_on_disconnect\":true,\"max_messages_per_second\":5000", "\"fix\",\"cancel_on_disconnect\":true,\"max_messages_per_second\":77"),
            await AllAsync());
        await Venue.LogOnAsync("C-FIX");
    }

    [Fact]
    public async Task A_new_tick_table_waits_for_the_next_day_and_can_be_called_off()
    {
        await Venue.StartAsync();

        Assert.Contains("when the next day begins", await DoAsync("change-instrument ALPHp adnt=9000"));
        Assert.Equal(["ADNT_600_2000 ADNT_9000+"], await ListAsync("instruments ALPHp", "tick_name next_tick_name"));

        await DoAsync("change-instrument ALPHp tick_name=ADNT_600_2000");
        await Venue.PassAsync(24 * 3600);
        Assert.Equal(["ADNT_600_2000 null"], await ListAsync("instruments ALPHp", "tick_name next_tick_name"));
    }

    [Fact]
    public async Task A_table_in_the_files_can_be_named_before_any_instrument_has_it()
    {
        await Venue.Append("ticks.csv", "name,price,tick", "CENTS,0,0.01").StartAsync();

        await DoAsync("admit-instrument id=9 umtf=NEWp description=New isin=FRDEMO000015 currency=EUR mic=XPAR tick_name=cents");

        Assert.Equal(["CENTS"], await ListAsync("instruments NEWp", "tick_name"));
    }

    [Fact]
    public async Task One_collar_alone_is_held_against_the_groups_other_or_else_the_default()
    {
        await Venue.StartAsync();
        await FailsAsync(1, "change-instrument ALPHp collar=60 passive_collar=", "a collar of 60, which is wider than its passive collar of 50");
        await FailsAsync(1, "change-instrument ALPHp collar= passive_collar=5", "a collar of 10, which is wider than its passive collar of 5");

        await DoAsync("set-collars XPAR --passive-collar 80");
        await DoAsync("change-instrument ALPHp collar=60 passive_collar=");

        Assert.Equal(["60 80"], await ListAsync("instruments ALPHp", "collar passive_collar"));
    }

    [Fact]
    public async Task Bad_columns_are_refused_by_name_and_nothing_is_journaled()
    {
        await Venue.StartAsync();

        await FailsAsync(2, "admit-member member=D name=D lei=DEMO00000000000YOU03", "lei: 'DEMO00000000000YOU03'");
        await FailsAsync(2, "admit-instrument umtf=NEWp", "isin: a value is required");
        await FailsAsync(2, "change-instrument ALPHp collar=60", "collar: '60' is wider than the passive collar of 50");
        await FailsAsync(2, "change-instrument ALPHp id=2", "Pair 1 is not column=value");
        await FailsAsync(2, "change-member A", "Give at least one of these columns");
        await FailsAsync(2, "change-member A stp=on stp=off", "given twice");
        await FailsAsync(1, "change-session Z-FIX flow=client", "There is no session Z-FIX");
        await FailsAsync(1, "admit-member member=a name=A lei=DEMO00000000000YOU02", "only in case");
        Assert.Empty(await ListAsync("actions", "number"));
    }

    [Fact]
    public async Task A_repeat_of_a_renaming_is_known_although_the_old_name_has_gone()
    {
        await Venue.StartAsync();

        Assert.Equal(await DoAsync("change-instrument ALPHp umtf=ALFAp --key k"), await DoAsync("change-instrument ALPHp umtf=ALFAp --key k"));
        await FailsAsync(1, "change-instrument ALPHp umtf=ALFAp", "There is no instrument ALPHp");
    }

    // The tests that replace standard input are in one class, so that they take turns.
    [Fact]
    public async Task A_password_from_standard_input_works_and_is_never_shown_or_stored()
    {
        await Venue.StartAsync();
        Console.SetIn(new StringReader($"{Password}\n"));

        Assert.Equal("Action 1, change-session A-FIX password=(hidden). Done.", await DoAsync("change-session A-FIX --password-stdin"));
        await Venue.LogOnAsync("A-FIX", $"554={Password}");

        foreach (string words in
            new[] { "sessions --json", "actions --json", $"change-session A-FIX --password {Password}", $"change-session A-FIX flow={Password} --reason x" })
            Assert.DoesNotMatch($"{Password}|pbkdf2", (await AdminAsync(words)).ToString());
        var stored = Directory.GetFiles(Venue.Files["data-0"], $"{Exchange.Actors.Journal.Database.FileName}*").Select(file =>
        {
            using var text = new StreamReader(new FileStream(file, FileMode.Open, FileAccess.Read, FileShare.ReadWrite), Encoding.Latin1);
            return text.ReadToEnd();
        });
        string journal = string.Concat(stored);
        Assert.Contains("password=(hidden)", journal, StringComparison.Ordinal);
        Assert.DoesNotContain(Password, journal, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Prices_come_from_a_file_whole_or_from_standard_input_line_by_line()
    {
        await Venue.StartAsync();
        const string Lines = "{\"symbol\":\"ALPHp\",\"bid\":10,\"ask\":10.02}\n{\"symbol\":\"NOPE\"}\n{\"symbol\":\"BETAl\",\"bid\":null,\"ask\":211.8}\n";

        Assert.Equal((2, "", $"line 2: symbol 'NOPE' is not an instrument here{Environment.NewLine}"),
            await AdminAsync($"primary '{Venue.Files.Write("prices.jsonl", Lines)}'"));
        Assert.Empty(await ListAsync("quotes", "symbol"));

        Console.SetIn(new StringReader(Lines));
        var (exit, _, error) = await AdminAsync("primary --stream");
        Assert.Equal(2, exit);
        Assert.Contains("Line 2 of the input was not taken", error);
        Assert.Equal(["ALPHp 10 10.02 admin", "BETAl null 211.8 admin"], await ListAsync("quotes", "symbol bid ask feed"));
    }
}
